namespace Optimizer.Tankers.Search;

/// <summary>Reads the decisions out of a schedule and its flows.</summary>
internal static class ScheduleReader
{
    public static Decisions Read(SearchSpace space, LadenSchedule schedule)
    {
        var decisions = new Decisions(space.Network);

        // With partial loads, sailings with the same ends share one arc, whose flow fills them in turn.
        var leftOnArc = new Dictionary<int, double>();
        for (int sailing = 0; sailing < decisions.Tankers.Length; sailing++)
        {
            if (schedule.Tankers(sailing) is > 0 and int tankers)
            {
                double load = tankers * space.Lanes[sailing / space.Periods].Capacity;
                if (space.Network.Partial)
                {
                    int arc = space.Oil.LoadArc[sailing];
                    double left = arc == OilGraph.None ? 0 : leftOnArc.GetValueOrDefault(arc, schedule.Oil.Flow(arc));
                    load = Math.Min(load, left);
                    leftOnArc[arc] = left - load;
                }

                (decisions.Tankers[sailing], decisions.Quantity[sailing]) = (tankers, Tidy(load));
            }
        }

        foreach ((int type, FleetGraph fleet) in space.Fleets.Index())
        {
            fleet.Read(schedule.Fleet(type), decisions);
        }

        for (int cell = 0; cell < decisions.Pumped.Length; cell++)
        {
            int arc = space.Oil.PumpArc(cell / space.Periods, cell % space.Periods);
            decisions.Pumped[cell] = Tidy(space.Oil.TargetArcs.Flow(schedule.Oil, arc));
        }

        foreach (OilStore tank in space.Network.Stores.Where(store => store.SpotSign != 0))
        {
            for (int period = 0; period < space.Periods; period++)
            {
                decisions.Spot[(tank.Index * space.Periods) + period] = Tidy(
                    schedule.Oil.Flow(space.Oil.SpotArc(tank.Index, period))
                );
            }
        }

        for (int index = 0; index < decisions.Waits.Length; index++)
        {
            decisions.Waits[index] = schedule.Wait(index);
        }

        return decisions;
    }

    private static double Tidy(double quantity) => Math.Max(0, Math.Round(quantity, 8));
}
