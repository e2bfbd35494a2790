using System.Security.Cryptography;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Networks;

/// <summary>
/// A network that the daemon plans. Its name, kind and calendar are fixed; the rest follows its file.
/// </summary>
internal sealed class ScheduledNetwork
{
    private const string ShadowSuffix = ".shadow";

    private readonly Lock _reading = new();
    private byte[] _fileHash = [];

    public ScheduledNetwork(NetworkSettings settings, NetworkDefinition definition)
    {
        Settings = settings;
        Definition = definition;
        Name = definition.Scenario.Name;
        Key = KeyOf(Name, settings.Shadow);
        Kind = PlanningKinds.Of(definition.Scenario);
        Calendar = new PeriodCalendar(definition.Calendar);
        if (
            settings.ReplanEvery is string every
            && WakeUps.FaultOf(every, settings.ReplanCalendar ?? definition.Calendar, Horizon) is string fault
        )
        {
            throw new BadInputException([new InputFault(settings.File, "its setting ReplanEvery", every, fault, "")]);
        }

        Timetable = new Timetable(
            Calendar,
            settings,
            new WakeUps(settings.ReplanCalendar ?? definition.Calendar, settings.ReplanEvery)
        );
    }

    public string Name { get; }

    /// <summary>
    /// Its name in the store. A shadow has a history of its own, because none of its ships has sailed.
    /// </summary>
    public string Key { get; }

    public NetworkSettings Settings { get; }

    public PlanningKind Kind { get; }

    public ProblemKind Problem => ProblemKinds.Of(Definition.Scenario);

    public PeriodCalendar Calendar { get; }

    public Timetable Timetable { get; }

    /// <summary>The file as it last was when it could be used.</summary>
    public NetworkDefinition Definition { get; private set; }

    /// <summary>Why the file cannot be used as it is now, or null if it can.</summary>
    public string? FileFault { get; private set; }

    private int? Horizon => Problem.Inventory?.PeriodsOf(Definition.Scenario);

    /// <summary>Tells this copy of the file from those of other replicas.</summary>
    public string Copy => $"{Environment.MachineName}:{Path.GetFullPath(Settings.File)}";

    /// <summary>
    /// The definition that was last seen in force, if this replica's file is an earlier version of it; otherwise null.
    /// </summary>
    public NetworkDefinition? Newer { get; set; }

    public static string KeyOf(string name, bool shadow) => shadow ? name + ShadowSuffix : name;

    /// <summary>The definition in a stored text, without parsing it where it is the file's.</summary>
    public NetworkDefinition Stored(string text) =>
        Definition is var current && current.Text == text ? current : NetworkDefinition.FromStore(text);

    /// <summary>Reads the file again if its content has changed.</summary>
    public void Refresh()
    {
        lock (_reading)
        {
            byte[] hash = HashOfFile();
            if (hash.Length > 0 && hash.AsSpan().SequenceEqual(_fileHash))
            {
                return;
            }

            _fileHash = hash;
            try
            {
                NetworkDefinition read = NetworkDefinition.Read(Settings);
                FileFault = FaultOfChangeTo(read);
                Definition = FileFault is null ? read : Definition;
            }
            catch (BadInputException error)
            {
                FileFault = string.Join(" ", error.Faults.Take(5));
            }
        }
    }

    private string? FaultOfChangeTo(NetworkDefinition read)
    {
        string? fault = read switch
        {
            _ when read.Scenario.Name != Name =>
                $"the name has changed from '{Name}' to '{read.Scenario.Name}'. Restart the daemon to begin a new network.",
            _ when read.Scenario.Kind != Definition.Scenario.Kind =>
                "the kind has changed. Give the new network a new name.",
            _ when read.Calendar != Definition.Calendar =>
                "the calendar has changed, which would renumber the stored periods. "
                    + "Change it back, or give the network a new name.",
            _ => Problem.FaultOfMethod(Settings.Method, read.Scenario),
        };
        return fault is null ? null : $"{Settings.File}: {fault}";
    }

    private byte[] HashOfFile()
    {
        try
        {
            using FileStream file = File.OpenRead(Settings.File);
            return SHA256.HashData(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An empty hash makes the caller read the file, which reports the fault.
            return [];
        }
    }
}
