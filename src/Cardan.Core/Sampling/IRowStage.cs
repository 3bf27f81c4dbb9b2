namespace Cardan.Core.Sampling;

/// <summary>Why an unbroken stretch of rows ends, and so what does not carry over to the next.</summary>
[Flags]
internal enum Break
{
    /// <summary>The angles carry on, but their times do not: orders continue, and differentiation starts again.</summary>
    Skip = 0,

    /// <summary>Rows are missing, so the revolution under way is lost.</summary>
    Hole = 1,

    /// <summary>The device's clock started again.</summary>
    ClockLost = 2,

    /// <summary>The device may have lost power, and its counters with it.</summary>
    PowerLost = 4,

    InputZeroLost = 8,

    /// <summary>The shafts' readings no longer stand in the same relation.</summary>
    OffsetLost = 16,

    /// <summary>The input's count started again at its first index pulse, which a configured zero refers to.</summary>
    InputIndexed = 32,
}

/// <summary>A step of the analysis.</summary>
internal interface IRowStage
{
    void Add(Rows rows);

    /// <summary>Gives out all that it holds, and passes the break on. Several may come in a row.</summary>
    void End(Break cause);
}

/// <summary>The columns of one source's rows.</summary>
internal static class SourceColumn
{
    /// <summary>Seconds on the source's own clock.</summary>
    public const int Time = 0;

    /// <summary>Seconds on the host's clock: the arrival at first, and the sampling instant once the clocks are tied.</summary>
    public const int Host = 1;

    public const int FirstValue = 2;
}

/// <summary>The columns of rows on the common time base, in seconds and radians.</summary>
internal static class BenchColumn
{
    public const int Time = 0;
    public const int Input = 1;
    public const int Output = 2;

    /// <summary>Break angles and torque follow.</summary>
    public const int FirstSensor = 3;
}
