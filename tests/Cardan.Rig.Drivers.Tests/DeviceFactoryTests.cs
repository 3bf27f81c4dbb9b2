using System.ComponentModel.DataAnnotations;
using System.IO.Ports;
using System.Text.Json;
using System.Text.Json.Serialization;
using Cardan.Core;
using Cardan.Rig.Drivers.Tests.Serial;

namespace Cardan.Rig.Drivers.Tests;

public sealed class DeviceFactoryTests : PortTest
{
    private static readonly JsonSerializerOptions Json = new() { Converters = { new JsonStringEnumConverter() } };

    // The flags are Linux's codes for the speed (B9600 is 0xD, B115200 0x1002) and CSTOPB, 0x40.
    [Theory]
    [InlineData("'Protocol': 'text'", 0x1002)]
    [InlineData("'Protocol': 'qsb', 'Columns': ['input']", 0x1003)]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input']", 0x1002)]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input'], 'Baud': 2000000", 0x100B)]
    [InlineData("'Protocol': 'witmotion', 'Columns': ['angle1_deg']", 0xD)]
    [InlineData("'Protocol': 'modbus', 'Preset': 'briter', 'Columns': ['input']", 0xD)]
    [InlineData("'Protocol': 'modbus', 'Preset': 'dyn200', 'Columns': ['torque_nm']", 0x4F)]
    public void ThePortIsSetToTheProtocolsDefaults(string keys, uint flags)
    {
        using var device = new RunningDevice(Read(keys) with { Port = Port.Path });

        device.Until("the port's settings", () => device.Health.Connected || device.Health.Problem is not null);

        Assert.Equal(flags, Port.ControlFlags & 0x104F);
    }

    [Theory]
    [InlineData("'Port': ' '", "Port", "cardan ports")]
    [InlineData("'Columns': ['time_us', 'inptu']", "Columns", "inptu")]
    [InlineData("'Columns': ['input', 'input_deg']", "Columns", "both give")]
    [InlineData("'Address': 4", "Address", "protocol text has no use")]
    [InlineData("'Parity': 'mark'", "Parity", "none, even or odd")]
    [InlineData("'Simulator': {}", "Simulator", "no use")]
    [InlineData("'Protocol': 'simulator'", "Port", "no use")]
    [InlineData("'Protocol': 'qsb'", "Columns", "[\"input\"] or [\"output\"]")]
    [InlineData("'Protocol': 'qsb', 'Units': []", "Units", "no use")]
    [InlineData("'Protocol': 'e201', 'Columns': ['input_deg']", "Columns", "one value")]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input', 'output']", "Columns", "under Units")]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input'], 'Address': 86", "Address", "multiple of 4")]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input'], 'Reverse': true", "Reverse", "under Channels")]
    [InlineData("'Protocol': 'amt21', 'Columns': ['input'], 'PollHz': 1, 'SilenceSeconds': 0.5", "PollHz", "SilenceSeconds")]
    [InlineData("'Protocol': 'amt21', 'Units': []", "Units", "at least one")]
    [InlineData("'Protocol': 'amt21', 'Address': 4, 'Units': [{'Columns': ['input']}]", "Address", "in each")]
    [InlineData("'Protocol': 'amt21', 'Units': [{'Columns': ['input']}, {'Columns': ['output']}]", "Units[1].Address", "same address")]
    [InlineData("'Protocol': 'modbus', 'Columns': ['input']", "Preset", "Registers")]
    [InlineData("'Protocol': 'modbus', 'Preset': 'briter', 'Columns': ['input'], 'Address': 0", "Address", "1 to 247")]
    [InlineData("'Protocol': 'modbus', 'Preset': 'dyn200', 'Columns': ['torque_nm'], 'Axis': 'yaw'", "Axis", "preset dyn200")]
    [InlineData("'Protocol': 'modbus', 'Units': [{'Preset': 'briter'}, {'Preset': 'dyn200'}]", "Baud", "different baud rates")]
    [InlineData("'Protocol': 'modbus', 'Units': [{'Registers': [{'Column': 'time_us'}]}]", "Units[0].Registers[0].Column", "time_us")]
    [InlineData("'Protocol': 'modbus', 'Registers': [{'Column': 'input', 'Scale': 2}]", "Registers[0].Scale", "CountsPerRev")]
    [InlineData("'Protocol': 'modbus', 'Registers': [{'Column': 'input', 'Start': 65535, 'Type': 'int32'}]", "Registers[0].Start", "past")]
    [InlineData("'Protocol': 'modbus', 'Registers': [{'Column': 'input'}, {'Column': 'output', 'Start': 125}]", "Registers", "within 125")]
    public void ASettingThatCannotWorkIsRefusedByItsKey(string keys, string key, string words)
    {
        var settings = Read(keys);
        settings = settings with { Port = settings.Port ?? "COM3" };

        var fault = Assert.Single(settings.Validate(new ValidationContext(settings)));

        Assert.Equal([key], fault.MemberNames);
        Assert.Contains(words, fault.ErrorMessage, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAMT21WithImpossibleCountsIsRefused()
    {
        var settings = Read("'Port': 'COM3', 'Protocol': 'amt21', 'Units': [{'Columns': ['output']}]");

        var error = Assert.ThrowsAny<BadInputException>(() => DeviceFactory.CreateSerial(settings, _ => new(10000)));

        Assert.StartsWith("Channels.Output.CountsPerRev", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AParityBitLengthensEachByteOnTheWire() =>
        Assert.Equal(11_000_000, DeviceFactory.Line(new() { Port = "COM3", Baud = 8000, Parity = Parity.Even }).WireTime(8));

    private static DeviceSettings Read(string keys) => JsonSerializer.Deserialize<DeviceSettings>($"{{{keys.Replace('\'', '"')}}}", Json)!;
}
