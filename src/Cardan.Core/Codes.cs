namespace Cardan.Core;

/// <summary>The codes of causes and findings. Programs rely on them, and the manual has a section for each.</summary>
internal static class Codes
{
    public const string Aliasing = "aliasing";
    public const string Angle = "angle";
    public const string AngleChanged = "angle-changed";
    public const string Arc = "arc";
    public const string Backlash = "backlash";
    public const string Bandwidth = "bandwidth";
    public const string Calibration = "calibration";
    public const string Clock = "clock";
    public const string CountsPerRev = "counts-per-rev";
    public const string Damage = "damage";
    public const string Direction = "direction";
    public const string Elastic = "elastic";
    public const string Encoder = "encoder";
    public const string Index = "index";
    public const string Phase = "phase";
    public const string Resolution = "resolution";
    public const string Reversed = "reversed";
    public const string Sampling = "sampling";
    public const string Sensor = "sensor";
    public const string Skew = "skew";
    public const string Slip = "slip";
    public const string Stale = "stale";
    public const string Timing = "timing";
    public const string Trunnion = "trunnion";
    public const string Unexplained = "unexplained";
    public const string Vibration = "vibration";
    public const string Wrap = "wrap";
    public const string Zero = "zero";
}
