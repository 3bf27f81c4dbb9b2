using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

internal static class InfluxServices
{
    /// <summary>
    /// Adds the <see cref="InfluxFeed"/>, which does nothing unless a server is configured. Services stop in reverse order, so add it
    /// before the recorder: its last flush then includes the end of the run.
    /// </summary>
    public static IServiceCollection AddInflux(this IServiceCollection services, InfluxSettings settings) => services
        .AddSingleton(provider => ActivatorUtilities.CreateInstance<InfluxFeed>(provider, settings))
        .AddHostedService(provider => provider.GetRequiredService<InfluxFeed>());
}
