using Optimizer.Files;
using static Optimizer.Files.ListFields;

namespace Optimizer.Tankers.Mirplib;

/// <summary>Reads and validates a MIRPLib instance from JSON. A port, class or vessel may have further fields.</summary>
internal static class MirplibReader
{
    /// <summary>Null where there are faults.</summary>
    public static MirplibInstance? Read(JsonFields fields, FaultList faults)
    {
        int? longest = fields.Required("maxPeriods").Whole(1, InputLimits.ListLength);
        JsonField horizon = fields.Optional("periods");
        int periods = (horizon.IsPresent ? horizon : fields.Peek("maxPeriods")).Whole(
            1,
            Math.Min(longest ?? InputLimits.Periods, InputLimits.Periods)
        ) ?? 0;
        JsonField portList = NotEmpty(fields.Required("ports"));
        List<MirplibPort> ports = portList.Objects(
            InputLimits.Harbours,
            port => ReadPort(port, periods),
            allowExtras: true
        );
        if (ports.Count == 1)
        {
            portList.Fault("There is only the load port.", "List the discharge ports after it.");
        }

        List<VesselClass> classes = NotEmpty(fields.Required("classes"))
            .Objects(InputLimits.TankerTypes, each => ReadClass(each, ports.Count), allowExtras: true);
        var instance = new MirplibInstance(
            periods,
            fields.Required("spotPrice").Number(NumberRange.Money) ?? 0,
            fields.Required("spotDiscount").Number(new NumberRange(0, 1)) ?? 1,
            fields.Required("earlyExitReward").Number(NumberRange.Money) ?? 0,
            ports,
            classes,
            NotEmpty(fields.Required("vessels"))
                .Objects(
                    InputLimits.UnderWay,
                    each => ReadVessel(each, classes, ports.Count, periods),
                    allowExtras: true
                )
        );
        return faults.Faults.Count == 0 ? instance : null;
    }

    private static MirplibPort ReadPort(JsonFields fields, int periods)
    {
        JsonField list = fields.Required("rates");
        double[] rates = list.Numbers(NumberRange.Capacity);
        if (list.IsPresent && rates.Length < periods)
        {
            list.Fault($"There are {rates.Length} rates for {periods} periods.", "Give one for each period.");
        }

        double? capacity = fields.Required("capacity").Number(NumberRange.Capacity);
        return new MirplibPort(
            capacity ?? 0,
            fields.Required("initialInventory").Number(new NumberRange(0, capacity ?? InputLimits.Quantity)) ?? 0,
            fields.Required("berths").Whole(1, InputLimits.Fleet) ?? 1,
            fields.Required("fee").Number(NumberRange.Money) ?? 0,
            [.. rates.Take(periods)]
        );
    }

    private static VesselClass ReadClass(JsonFields fields, int ports)
    {
        T[] ByPort<T>(string name, Func<JsonField, int, T> read)
        {
            JsonField list = fields.Required(name);
            T[] values = [.. list.Items(InputLimits.Harbours).Select(read)];
            if (list.IsPresent && ports > 0 && values.Length != ports)
            {
                list.Fault(
                    $"There are {values.Length} values for {ports} ports.",
                    "Give one for each, the load port's too."
                );
            }

            return values;
        }

        return new VesselClass(
            fields.Required("capacity").Number(NumberRange.Capacity) ?? 0,
            ByPort("travelPeriods", (item, port) =>
                item.Whole(port == MirplibInstance.LoadPort ? 0 : 1, InputLimits.LeadTime) ?? 1
            ),
            ByPort("ladenCost", (item, _) => item.Number(NumberRange.Money) ?? 0),
            ByPort("ballastCost", (item, _) => item.Number(NumberRange.Money) ?? 0)
        );
    }

    // Where a list or the horizon has a fault of its own, any index passes.
    private static Vessel ReadVessel(JsonFields fields, List<VesselClass> classes, int ports, int periods)
    {
        int? Index(string name, int count) => fields.Required(name).Whole(0, count > 0 ? count - 1 : int.MaxValue);
        (int? kind, int? port) = (Index("vesselClass", classes.Count), Index("port", ports));
        JsonField aboard = fields.Optional("initialInventory");
        double? expected = port == MirplibInstance.LoadPort ? 0 : classes.ElementAtOrDefault(kind ?? -1)?.Capacity;
        if (
            aboard.Number(NumberRange.Quantity) is double cargo
            && port is not null
            && expected is double right
            && cargo != right
        )
        {
            aboard.Fault(
                "A vessel starts empty at the load port, and full at any other.",
                FormattableString.Invariant($"Use {right}.")
            );
        }

        return new Vessel(kind ?? 0, port ?? 0, Index("firstPeriod", periods) ?? 0);
    }
}
