namespace MdxCompiler.Model;

/// <summary>A wall-clock date and time in the engine's time zone, which may be empty. The default is empty.</summary>
internal readonly record struct Moment
{
    public Moment(DateTime value) => Order = value.Ticks + 1;

    public static Moment Empty => default;

    /// <summary>Ascends with time, and is 0 for empty.</summary>
    public long Order { get; }

    public bool IsEmpty => Order == 0;

    public DateTime Value => new(Order - 1);

    public static implicit operator Moment(DateTime value) => new(value);
}

/// <summary>The half-open span of time that a member covers. The default is no period, and contains nothing.</summary>
internal readonly record struct Period(Moment Start, Moment End)
{
    // One unsigned comparison tests both ends, and empty lies before every start.
    public bool Contains(Moment moment) => (ulong)(moment.Order - Start.Order) < (ulong)(End.Order - Start.Order);
}
