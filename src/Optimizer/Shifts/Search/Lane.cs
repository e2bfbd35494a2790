using Optimizer.Shifts.Search.Moves;

namespace Optimizer.Shifts.Search;

/// <summary>Makes random moves on its own copy of the schedule at one temperature, within a slice of the horizon.</summary>
internal sealed class Lane(ShiftModel model, SearchPrices prices, bool selfChecking)
{
    private const int Tickets = 1_024;

    public static long[,] Stats = new long[13, 4];
    private static readonly bool Stat = ShiftTuning.E("Stat", 0) > 0;

    /// <summary>Each move as often as its share of the draws.</summary>
    private readonly IMove[] _moves = ByShare([
        (new Relocate(), ShiftTuning.WRelocate),
        (new Exchange(), ShiftTuning.WExchange),
        (new ExchangeTails(), ShiftTuning.WTails),
        (new Reorder(), ShiftTuning.WReorder),
        (new AddDrop(), ShiftTuning.WAdd),
        (new RemoveStop(), ShiftTuning.WRemove),
        (new Reload(), ShiftTuning.WReload),
        (new Reschedule(), ShiftTuning.WReschedule),
        (new SwapShifts(), ShiftTuning.WSwap),
        (new OpenShift(), ShiftTuning.WOpen),
        (new Reinsert(), ShiftTuning.WReinsert),
        (new ServeLate(), ShiftTuning.WLate),
        (new RuinAndRecreate(), ShiftTuning.WRuin),
    ]);

    public Workbench Bench { get; } = new(model, prices);

    public static Dictionary<string, double[]> S = [];

    public void Run(double temperature, long effort)
    {
        Schedule schedule = Bench.Schedule;
        Bench.Survey();
        for (schedule.Effort = 0; schedule.Effort < effort; schedule.Effort += SearchEffort.Draw)
        {
            double before = Bench.Trial.Value;
            long e0 = schedule.Effort,
                t0 = Stat ? System.Diagnostics.Stopwatch.GetTimestamp() : 0;
            double limit = before - (temperature * Math.Log(1 - Bench.Random.NextDouble()));
            ScheduleMark mark = schedule.Mark();
            IMove move = _moves[Bench.Random.Next(_moves.Length)];
            bool ok = move.Try(Bench, limit);
            if (ok)
            {
                schedule.Commit();
            }
            else
            {
                schedule.Undo(mark);
            }

            if (Stat)
            {
                long t = System.Diagnostics.Stopwatch.GetTimestamp() - t0;
                double[] s = S.TryGetValue(move.GetType().Name, out var k) ? k : S[move.GetType().Name] = new double[6];
                s[0]++;
                s[1] += ok ? 1 : 0;
                s[2] += t;
                s[3] += schedule.Effort - e0 + SearchEffort.Draw;
                double d = Bench.Trial.Value - before;
                s[4] += Math.Abs(d) > 0.01 ? 1 : 0;
                s[5] += Math.Min(3, Math.Abs(d) / temperature);
            }
            if (selfChecking && ok)
            {
                ScheduleSelfCheck.Of(schedule, prices);
            }
        }
    }

    private static IMove[] ByShare((IMove Move, double Share)[] moves)
    {
        double total = moves.Sum(move => move.Share);
        return
        [
            .. moves.SelectMany(move => Enumerable.Repeat(move.Move, (int)Math.Ceiling(Tickets * move.Share / total))),
        ];
    }
}
