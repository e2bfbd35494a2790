using Optimizer.Voyages;

namespace Scheduler.Web.Voyages;

/// <summary>The ships as the published voyages leave them, and what those leave of the cargoes.</summary>
internal sealed record FleetAhead(IReadOnlyList<Ship> Ships, IReadOnlyList<Cargo> Open);
