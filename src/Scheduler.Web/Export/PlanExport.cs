using System.Text;
using Optimizer;
using Optimizer.Files;

namespace Scheduler.Web.Export;

/// <summary>A plan as the file that a name asks for.</summary>
internal static class PlanExport
{
    /// <summary>Tables for people where the extension is <c>.xlsx</c> or <c>.csv</c>, and otherwise JSON.</summary>
    public static byte[] Write(Scenario scenario, Plan plan, string? extension) =>
        extension?.ToLowerInvariant() switch
        {
            ".xlsx" => WorkbookFile.Write(new PlanTables(scenario, plan).All()),
            ".csv" => Csv.Write(new PlanTables(scenario, plan).InOne()),
            _ => Encoding.UTF8.GetBytes(PlanFile.Write(plan)),
        };
}
