using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>Delivers the outbox to one server.</summary>
internal static class Push
{
    private const string LastServer = "fhir-server";

    /// <summary>A server that fails on this many patients in a row is taken to be down.</summary>
    private const int FailuresInARow = 3;

    private static readonly TimeSpan LongestQuiet = TimeSpan.FromDays(1);

    /// <summary>For the configured server, else the one last pushed to; null if there has been none.</summary>
    public static DeliveryStatus? Status(Registry registry, Session db)
    {
        string configured = registry.Settings.Fhir.Server;
        string? server = configured.Length > 0 ? FhirServer.BaseOf(new Uri(configured)) : db.Remembered(LastServer);
        return server is null ? null : db.Deliveries(server);
    }

    /// <summary>Returns how many resources were delivered.</summary>
    /// <exception cref="RegistryException">Some are still pending, because the server is unavailable.</exception>
    public static async Task<int> Run(Registry registry, FhirServer server, CancellationToken cancellation)
    {
        using var oneSender = registry.Database.Lock(ExclusiveWork.Push);
        registry.Database.Write(db => db.Remember(LastServer, server.Url));
        RequireWelcome(registry, server);

        int delivered = 0,
            failures = 0;
        ServerUnavailableException? failure = null;

        // In a new order each time, so that a few patients on whom the server fails cannot keep the others waiting.
        foreach (long patient in registry.Database.Read(db => db.PatientsOwedTo(server.Url)).Shuffle())
        {
            try
            {
                delivered += await new PatientDelivery(registry, server, patient, cancellation).Run();
                failures = 0;
            }
            catch (ServerUnavailableException error)
            {
                failure = error;
                if (!error.IsAboutRequest || ++failures == FailuresInARow)
                {
                    break;
                }
            }
        }

        if (failure is null)
        {
            return delivered;
        }

        if (failure.RetryAfter is { } asked)
        {
            var quiet = asked < LongestQuiet ? asked : LongestQuiet;
            registry.Database.Write(db => db.Remember(QuietKey(server), db.In(quiet)));
        }

        throw new RegistryException(
            $"The FHIR server is not taking everything: {failure.Message}. Nothing is lost; the rest stays pending.",
            failure
        );
    }

    private static string QuietKey(FhirServer server) => $"fhir-quiet-until {server.Url}";

    private static void RequireWelcome(Registry registry, FhirServer server)
    {
        if (registry.Database.Read(db => db.Remembered(QuietKey(server))) is not { } stamp)
        {
            return;
        }

        var until = Session.Instant(stamp);
        if (until > registry.Clock.GetUtcNow())
        {
            throw new RegistryException(
                $"The FHIR server has asked not to be called before {registry.Local(until):yyyy-MM-dd HH:mm:ss}. "
                    + "Nothing is lost."
            );
        }
    }
}
