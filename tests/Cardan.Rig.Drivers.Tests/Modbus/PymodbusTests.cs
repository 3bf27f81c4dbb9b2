using System.Diagnostics;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Drivers.Tests.Serial;
using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers.Tests.Modbus;

public sealed class PymodbusTests : PortTest
{
    private const string Python = "/usr/bin/python3";

    [Fact]
    public void EveryPresetAndARegisterMapAreReadFromOneBusAndAnExceptionIsExplained()
    {
        Prerequisite.Need(Directory.Exists("/usr/lib/python3/dist-packages/pymodbus"), "pymodbus (Debian package python3-pymodbus)");
        using var serverPort = new PseudoTerminal(Scratch.PathOf("server"));
        using var requests = new Responder(Port, request => request.Count == 8, bytes => serverPort.Send(bytes));
        using var replies = new Responder(serverPort, _ => true, bytes => Port.Send(bytes));
        using var server = Process.Start(Python, [Path.Combine(AppContext.BaseDirectory, "Data", "modbus-server.py"), serverPort.Path]);
        try
        {
            using var device = new RunningDevice(new DeviceSettings
            {
                Port = Port.Path,
                Protocol = Protocol.Modbus,
                Baud = 115200,
                Units =
                [
                    new() { Preset = Preset.Dyn200, Columns = ["torque_nm"] },
                    new() { Preset = Preset.Briter, Address = 2, Columns = ["input"] },
                    new() { Preset = Preset.BriterMultiturn, Address = 2, Columns = ["output"] },
                    new() { Preset = Preset.Witmotion, Axis = Axis.Pitch, OffsetDeg = -2.5, Columns = ["angle1_deg"] },
                    new()
                    {
                        Address = 9,
                        Function = 4,
                        Registers =
                        [
                            new() { Column = "angle3_deg", Start = 303, Type = RegisterType.Int16, Scale = 0.01, Offset = 10 },
                            new() { Column = "angle2_deg", Start = 300, Type = RegisterType.Float32, LowWordFirst = true },
                        ],
                    },
                    new() { Address = 9, Registers = [new() { Column = "angle4_deg", Start = 77 }] },
                    new() { Preset = Preset.WitmotionPrecise, Address = 0x51, Axis = Axis.Pitch, Columns = ["angle5_deg"] },
                ],
            });

            double Value(int source, int channel = 0) => Math.Round(device.Scaled(device.WaitForRows(3, source)[^1], channel), 9);
            Assert.Equal([-123.45, 0x8001, 0x8001_0002, -20, 8, 12.5], [Value(0), Value(1), Value(2), Value(3), Value(4), Value(4, 1)]);
            Assert.Equal(-22.5, Value(6));
            device.WaitForProblem("unit 9 answers with Modbus exception 2: it lacks these registers");
        }
        finally
        {
            server.Kill();
            server.WaitForExit();
        }
    }
}
