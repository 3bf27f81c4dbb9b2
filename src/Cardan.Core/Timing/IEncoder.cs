namespace Cardan.Core.Timing;

/// <summary>What is configured of a shaft's encoder. It is a prior: the data may show another resolution or modulus.</summary>
internal interface IEncoder
{
    long CountsPerRev { get; }

    long? Wrap { get; }

    bool Reverse { get; }

    bool KeepsZero { get; }

    double GearRatio { get; }

    double Delay { get; }
}
