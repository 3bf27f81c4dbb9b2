using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>The devices whose register maps are built in.</summary>
internal enum Preset
{
    Briter,
    BriterMultiturn,
    Dyn200,
    Witmotion,
}

/// <summary>A Modbus device's factory settings and register map.</summary>
internal static class ModbusPreset
{
    private const int WitMotionRoll = 0x3D, Dyn200Decimals = 8;

    public static (int Baud, int StopBits, int Address) Defaults(Preset? preset) => preset switch
    {
        Preset.Dyn200 => (38400, 2, 1),
        Preset.Witmotion => (9600, 1, 0x50),
        _ => (9600, 1, 1),
    };

    public static RegisterValue Value(Preset preset, UnitSettings settings, CountsPerRev countsPerRev)
    {
        switch (preset)
        {
            case Preset.Briter:
                var shaft = settings.OnlyChannel("input", "output");
                return new(new(), shaft with { Wrap = countsPerRev(shaft.Quantity) });
            case Preset.BriterMultiturn:
                return new(new() { Type = RegisterType.Uint32 }, settings.OnlyChannel("input", "output") with { Wrap = 1L << 32 });
            case Preset.Dyn200:
                settings.OnlyChannel("torque_nm");
                var sign = settings.Reverse == true ? -1 : 1;
                var torque = new RegisterSettings
                {
                    Column = "torque_nm",
                    Type = RegisterType.Int32,
                    Scale = sign,
                    DecimalsRegister = Dyn200Decimals,
                };
                return RegisterValue.Of(torque, nameof(settings.Preset));
            default:
                var joint = new AngleSensor(WitMotionDecoder.CountsPerTurn, settings.OnlyChannel("angle1_deg"), settings);
                return new(
                    new() { Start = WitMotionRoll + (int)(settings.Axis ?? Axis.Roll), Type = RegisterType.Int16 },
                    joint.Channel,
                    joint);
        }
    }
}
