using System.Net.Sockets;
using Cardan.Core;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Web;
using Cardan.Rig.Service.Web.Api;
using Microsoft.AspNetCore.Connections;

namespace Cardan.Rig.Service.Hosting;

/// <summary>Puts the service together: the bench, the InfluxDB feed, the webhook and the web server.</summary>
internal static class ServiceHost
{
    /// <summary>Returns once it listens and has begun its first run.</summary>
    /// <exception cref="BadInputException">The devices, the storage folder or the listening address cannot be used.</exception>
    public static async Task<WebApplication> StartAsync(RigConfiguration configuration, string? runName = null, string? notes = null)
    {
        RunInfo.CheckLengths(runName, notes);
        var app = Build(configuration, runName, notes);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error)
        {
            await app.DisposeAsync();
            if (ListeningFault(error) is { } fault)
            {
                throw new BadInputException(
                    $"Cannot listen on {configuration.Web.Urls}: {fault}. Give another address with --urls or Web.Urls.",
                    error);
            }

            throw;
        }
    }

    private static WebApplication Build(RigConfiguration configuration, string? runName, string? notes)
    {
        var devices = configuration.CreateDevices();

        // An empty builder reads no appsettings.json and no ASPNETCORE_ variable, so the rig's configuration is the only one.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();
        builder.Logging.AddServiceLog();
        builder.Services.AddRouting().AddSystemd().AddWindowsService(service => service.ServiceName = "cardan");
        builder.Services.AddSingleton(configuration).AddSingleton(new RunStore(configuration.Storage.Directory));
        builder.Services.AddSingleton(TimeProvider.System).AddInflux(configuration.Influx);
        builder.Services.AddSingleton(services => ActivatorUtilities.CreateInstance<Webhook>(
            services, () => services.GetRequiredService<LiveBench>().NextConfiguration.Alarms.Webhook));
        builder.Services.AddHostedService(services => services.GetRequiredService<Webhook>());
        builder.Services.AddHostedService<RetentionWorker>().AddTransient<ServiceStatus>();
        builder.Services.AddSingleton(services => CreateBench(services, configuration, devices));
        builder.Services.AddHostedService(services => new BenchWorker(services.GetRequiredService<LiveBench>(), runName, notes));
        builder.AddWeb(configuration.Web);

        var app = builder.Build();
        app.MapWeb();
        return app;
    }

    private static LiveBench CreateBench(IServiceProvider services, RigConfiguration configuration, IReadOnlyList<IDevice> devices)
    {
        var (feed, webhook) = (services.GetRequiredService<InfluxFeed>(), services.GetRequiredService<Webhook>());
        feed.Troubled += text => webhook.Announce(new(configuration.Rig.Name, null, DateTimeOffset.Now, EventKind.Fault, text));
        var listener = new BenchListener
        {
            Committed = feed.Wake,
            Expect = feed.Expect,
            QueueIsFull = () => feed.QueueIsFull,
            Announced = webhook.Announce,
        };
        var (store, logger) = (services.GetRequiredService<RunStore>(), services.GetRequiredService<ILogger<LiveBench>>());
        return new(configuration, devices, store, logger, listener);
    }

    private static string? ListeningFault(Exception? error) => error switch
    {
        null => null,
        AddressInUseException => "the address is in use, perhaps by another cardan",
        SocketException { SocketErrorCode: SocketError.AddressNotAvailable } => "this machine has no such address",
        SocketException { SocketErrorCode: SocketError.AccessDenied } => "this user may not open that port",
        SocketException => error.Message.TrimEnd('.'),
        _ => ListeningFault(error.InnerException),
    };
}
