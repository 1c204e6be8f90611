using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EegRegistry.Configuration;
using EegRegistry.Interchange;

namespace EegRegistry.Fhir;

/// <summary>The server cannot be used just now. Nothing is lost: the outbox waits.</summary>
/// <param name="retryAfter">How long it asked to be left alone.</param>
internal sealed class ServerUnavailableException(string reason, TimeSpan? retryAfter = null) : Exception(reason)
{
    public TimeSpan? RetryAfter { get; } = retryAfter;

    /// <summary>It answered, but failed on this one request. It may manage another patient's.</summary>
    public bool IsAboutRequest { get; init; }
}

/// <summary>
/// Calls the EHR, and tries again after time-outs, 429 and 5xx. Every request that we make is safe to repeat.
/// </summary>
internal sealed class FhirServer : IDisposable
{
    public const int Tries = 4;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    private readonly HttpClient _http;
    private readonly Credentials _credentials;
    private readonly Func<TimeSpan, CancellationToken, Task> _pause;

    public FhirServer(Home home, Uri server, TimeProvider clock, Func<TimeSpan, CancellationToken, Task>? pause = null)
    {
        Url = BaseOf(server);
        _pause = pause ?? Task.Delay;

        // A redirect could lead to plain HTTP, or take the token elsewhere.
        _http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !server.IsLoopback })
        {
            Timeout = TimeSpan.FromSeconds(home.Settings.Fhir.TimeoutSeconds),
            MaxResponseContentBufferSize = 64 << 20,
        };
        _credentials = new Credentials(home, _http, new Uri(Url + "/"), clock);
    }

    public string Url { get; }

    public static string BaseOf(Uri server) => server.GetLeftPart(UriPartial.Path).TrimEnd('/');

    /// <summary>Undefined when it is not JSON, as from a proxy's error page.</summary>
    public static async Task<JsonElement> Body(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (JsonException)
        {
            return default;
        }
    }

    /// <summary>The server's own words, from an OperationOutcome.</summary>
    public string Reason(Reply reply)
    {
        const int MostCharacters = 400;
        var issues = reply
            .Body.Items("issue")
            .Select(issue => issue.Text("diagnostics") ?? issue.Text("details.text") ?? issue.Text("code"));
        string reason = $"status {reply.Status} {string.Join("; ", issues)}".TrimEnd();
        return Prose.Shorten(_credentials.Redact(reason), MostCharacters);
    }

    public Task Pause(int attempt, CancellationToken cancellation) =>
        _pause(TimeSpan.FromSeconds(1 << (attempt - 1)), cancellation);

    /// <summary>Returns a success, or a refusal of this request's content.</summary>
    /// <param name="content">Posted if given.</param>
    /// <exception cref="ServerUnavailableException">Anything else.</exception>
    public async Task<Reply> Send(string path, JsonObject? content, CancellationToken cancellation)
    {
        for (int attempt = 1; ; attempt++)
        {
            ServerUnavailableException failure;
            try
            {
                using var response = await SendOnce(path, content, cancellation);
                var reply = new Reply((int)response.StatusCode, await Body(response, cancellation));
                if (response.IsSuccessStatusCode || reply.Status is 400 or 412 or 413 or 422)
                {
                    return reply;
                }

                failure = new ServerUnavailableException(Reason(reply), RetryAfter(response))
                {
                    IsAboutRequest = reply.Status is 403 or 409 or 500,
                };
                if (failure.RetryAfter > LongestWait || !IsWorthRepeating(reply, attempt))
                {
                    throw failure;
                }
            }
            catch (HttpRequestException error)
            {
                failure = new ServerUnavailableException(error.Message);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                failure = new ServerUnavailableException("the request timed out");
            }

            if (attempt == Tries)
            {
                throw failure;
            }

            await (
                failure.RetryAfter > TimeSpan.Zero
                    ? _pause(failure.RetryAfter.Value, cancellation)
                    : Pause(attempt, cancellation)
            );
        }
    }

    public void Dispose() => _http.Dispose();

    private static TimeSpan? RetryAfter(HttpResponseMessage response)
    {
        var asked = response.Headers.RetryAfter;
        return asked?.Delta ?? (asked?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
    }

    /// <summary>A token that has expired is renewed on the way.</summary>
    private bool IsWorthRepeating(Reply reply, int attempt) =>
        reply.IsPassing || (reply.Status == 401 && attempt < Tries && _credentials.Renew());

    private async Task<HttpResponseMessage> SendOnce(string path, JsonObject? content, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(
            content is null ? HttpMethod.Get : HttpMethod.Post,
            path.Length == 0 ? Url : $"{Url}/{path}"
        );
        request.Content = content is null
            ? null
            : new StringContent(content.ToJsonString(Json.Stored), Encoding.UTF8, "application/fhir+json");
        request.Headers.Accept.ParseAdd("application/fhir+json");
        request.Headers.Authorization = await _credentials.Token(cancellation) is { } token
            ? new AuthenticationHeaderValue("Bearer", token)
            : null;
        return await _http.SendAsync(request, cancellation);
    }
}
