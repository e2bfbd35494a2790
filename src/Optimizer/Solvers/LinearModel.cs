namespace Optimizer.Solvers;

/// <summary>
/// A linear or mixed-integer programme to minimise, as plain data. Columns and rows are known by their index.
/// </summary>
internal sealed class LinearModel
{
    /// <summary>Stands for a column or row that the model does not have.</summary>
    public const int None = -1;

    public List<Column> Columns { get; } = [];

    public List<(double Lower, double Upper)> Rows { get; } = [];

    public List<(int Row, int Column, double Value)> Entries { get; } = [];

    /// <summary>The constant of the objective.</summary>
    public double Offset { get; set; }

    public int AddColumn(double cost, double lower = 0, double upper = double.PositiveInfinity, bool integer = false)
    {
        Columns.Add(new Column(cost, lower, upper, integer));
        return Columns.Count - 1;
    }

    public int AddRow(double lower, double upper)
    {
        Rows.Add((lower, upper));
        return Rows.Count - 1;
    }

    public int AddRow(double lower, double upper, params ReadOnlySpan<(int Column, double Value)> terms)
    {
        int row = AddRow(lower, upper);
        foreach ((int column, double value) in terms)
        {
            Set(row, column, value);
        }

        return row;
    }

    /// <summary>
    /// Sets a coefficient, once for each pair. It does nothing where either index is <see cref="None"/>.
    /// </summary>
    public void Set(int row, int column, double value)
    {
        if (row != None && column != None)
        {
            Entries.Add((row, column, value));
        }
    }

    public void SetCost(int column, double cost) => Columns[column] = Columns[column] with { Cost = cost };

    public void SetBounds(int column, double lower, double upper) =>
        Columns[column] = Columns[column] with { Lower = lower, Upper = upper };

    public LinearModel Copy()
    {
        var copy = new LinearModel { Offset = Offset };
        copy.Columns.AddRange(Columns);
        copy.Rows.AddRange(Rows);
        copy.Entries.AddRange(Entries);
        return copy;
    }

    /// <summary>A copy whose objective is the plain sum of some columns.</summary>
    public LinearModel Minimising(IEnumerable<int> columns)
    {
        LinearModel copy = Copy();
        copy.Offset = 0;
        for (int column = 0; column < Columns.Count; column++)
        {
            copy.SetCost(column, 0);
        }

        foreach (int column in columns)
        {
            copy.SetCost(column, 1);
        }

        return copy;
    }
}

/// <summary>A variable of a <see cref="LinearModel"/>.</summary>
internal readonly record struct Column(double Cost, double Lower, double Upper, bool Integer);
