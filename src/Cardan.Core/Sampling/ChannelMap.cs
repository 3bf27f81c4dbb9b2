namespace Cardan.Core.Sampling;

/// <summary>Where a channel is among the sources.</summary>
internal sealed record ChannelPlace(int Source, int Column, Channel Channel);

/// <summary>Finds each quantity among the sources, and refuses a set that cannot be analysed.</summary>
internal sealed class ChannelMap
{
    public ChannelMap(IReadOnlyList<Source> sources, int joints)
    {
        List<ChannelPlace> places = [];
        for (var source = 0; source < sources.Count; source++)
        {
            foreach (var (index, channel) in sources[source].Channels.Index())
            {
                if (places.Find(place => place.Channel.Name == channel.Name) is { } first)
                {
                    throw new BadInputException(
                        $"The channel '{channel.Name}' is given twice: by {sources[first.Source].Name} and by {sources[source].Name}.");
                }

                if (channel.Quantity == Quantity.BreakAngle && (channel.Joint < 1 || channel.Joint > joints))
                {
                    throw new BadInputException(
                        $"{sources[source].Name} has the channel '{channel.Name}', but the driveline has {joints} joint(s).");
                }

                places.Add(new(source, SourceColumn.FirstValue + index, channel));
            }
        }

        ChannelPlace Shaft(Quantity quantity, string name) => places.Find(place => place.Channel.Quantity == quantity)
            ?? throw new BadInputException($"There is no '{name}' channel: the comparison needs the angles of both shafts.");

        Input = Shaft(Quantity.Input, "input");
        Output = Shaft(Quantity.Output, "output");
        Sensors = places.FindAll(place => place.Channel.Quantity is Quantity.BreakAngle or Quantity.Torque);
        AngleColumns = new int?[joints];
        for (var n = 0; n < Sensors.Count; n++)
        {
            if (Sensors[n].Channel.Quantity == Quantity.Torque)
            {
                TorqueColumn = BenchColumn.FirstSensor + n;
                TorqueIsFast = Sensors[n].Source == Output.Source;
            }
            else
            {
                AngleColumns[Sensors[n].Channel.Joint - 1] = BenchColumn.FirstSensor + n;
                JointsMove = true;
            }
        }
    }

    public ChannelPlace Input { get; }

    public ChannelPlace Output { get; }

    /// <summary>Whether both angles are read at one instant, however well that instant is known.</summary>
    public bool ShaftsShareSource => Input.Source == Output.Source;

    /// <summary>Break angles and torque, in the order of their bench columns.</summary>
    public List<ChannelPlace> Sensors { get; }

    public int Width => BenchColumn.FirstSensor + Sensors.Count;

    /// <summary>For each joint, the bench column of its measured angle.</summary>
    public int?[] AngleColumns { get; }

    public bool JointsMove { get; }

    public int? TorqueColumn { get; }

    /// <summary>Whether torque is sampled with the output angle, and so shows its oscillation within a turn.</summary>
    public bool TorqueIsFast { get; }
}
