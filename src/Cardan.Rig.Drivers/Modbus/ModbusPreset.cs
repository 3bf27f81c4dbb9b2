using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>The devices whose register maps are built in.</summary>
internal enum Preset
{
    Briter,
    BriterMultiturn,
    Dyn200,
    Witmotion,
    WitmotionPrecise,
}

/// <summary>A Modbus device's factory settings and register map.</summary>
internal static class ModbusPreset
{
    private const int WitMotionRoll = 0x3D, Dyn200Decimals = 8;
    private const int MillidegreesPerTurn = 360_000;

    public static (int Baud, int StopBits, int Address) Defaults(Preset? preset) => preset switch
    {
        Preset.Dyn200 => (38400, 2, 1),
        Preset.Witmotion or Preset.WitmotionPrecise => (9600, 1, 0x50),
        _ => (9600, 1, 1),
    };

    public static RegisterValue Value(Preset preset, UnitSettings settings, EncoderOf encoderOf)
    {
        switch (preset)
        {
            case Preset.Briter:
                var shaft = settings.OnlyChannel("input", "output");
                return new(new(), shaft with { Wrap = encoderOf(shaft.Quantity)?.CountsPerRev });
            case Preset.BriterMultiturn:
                // Models count different numbers of turns, but always whole ones. So a wrap at each turn covers every model's.
                var total = settings.OnlyChannel("input", "output");
                var encoder = encoderOf(total.Quantity);
                return new(new() { Type = RegisterType.Uint32 }, total with { Wrap = encoder?.Wrap ?? encoder?.CountsPerRev });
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
                return RegisterValue.Of(torque, nameof(settings.Preset)) with { DecimalsLength = 2 };
            case Preset.WitmotionPrecise:
                var precise = new AngleSensor(MillidegreesPerTurn, settings.OnlyChannel("angle1_deg"), settings);
                var start = WitMotionRoll + 2 * (int)(settings.Axis ?? Axis.Roll);
                return new(new() { Start = start, Type = RegisterType.Int32, LowWordFirst = true }, precise.Channel, precise);
            default:
                var joint = new AngleSensor(WitMotionDecoder.CountsPerTurn, settings.OnlyChannel("angle1_deg"), settings);
                return new(
                    new() { Start = WitMotionRoll + (int)(settings.Axis ?? Axis.Roll), Type = RegisterType.Int16 },
                    joint.Channel,
                    joint);
        }
    }
}
