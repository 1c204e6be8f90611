using System.Security.Cryptography;
using System.Text.Json;
using EegRegistry.Configuration;
using EegRegistry.Interchange;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EegRegistry.Fhir;

/// <summary>
/// The bearer token for the EHR: none, a fixed one, or one from SMART Backend Services. No message here ever holds a
/// secret.
/// </summary>
internal sealed class Credentials(Home home, HttpClient http, Uri server, TimeProvider clock)
{
    private readonly FhirSettings _settings = home.Settings.Fhir;
    private string? _token;
    private DateTimeOffset _expires;

    /// <summary>Those that are in use. The setting Fhir:Scope replaces them.</summary>
    public string Scopes { get; set; } = "";

    public bool HasScopes => _settings.Authentication == FhirAuthentication.Smart;

    /// <summary>Drops a token that the server has refused. False if there is no other to get.</summary>
    public bool Renew()
    {
        _expires = default;
        return _settings.Authentication == FhirAuthentication.Smart;
    }

    /// <summary>A server may echo the token in an error, which we store and show.</summary>
    public string Redact(string text) =>
        _token is { Length: > 0 } ? text.Replace(_token, "[token]", StringComparison.Ordinal) : text;

    public async Task<string?> Token(CancellationToken cancellation)
    {
        if (_settings.Authentication != FhirAuthentication.Smart)
        {
            return _token = _settings.Authentication == FhirAuthentication.Bearer ? _settings.Token : null;
        }

        if (clock.GetUtcNow() >= _expires)
        {
            var configuration = await Read(
                await Ask(new Uri(server, ".well-known/smart-configuration"), form: null, cancellation),
                "SMART configuration",
                cancellation
            );
            var endpoint = Transport.ServerUrl(
                configuration.Text("token_endpoint") ?? "",
                "The token_endpoint of the server's SMART configuration"
            );
            using var form = new FormUrlEncodedContent(
                new Dictionary<string, string>
                {
                    ["grant_type"] = "client_credentials",
                    ["scope"] = _settings.Scope.Length > 0 ? _settings.Scope : Scopes,
                    ["client_assertion_type"] = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                    ["client_assertion"] = Assertion(endpoint.OriginalString),
                }
            );
            var grant = await Read(await Ask(endpoint, form, cancellation), "token request", cancellation);
            _token = grant.LongText("access_token")
                ?? throw new RegistryException("The server's answer to the token request has no access_token.");
            _expires = clock.GetUtcNow().AddSeconds(0.9 * Math.Clamp(grant.Number("expires_in") ?? 300, 0, 86_400));
        }

        return _token;
    }

    private static async Task<JsonElement> Read(
        HttpResponseMessage response,
        string what,
        CancellationToken cancellation
    )
    {
        using (response)
        {
            var body = await FhirServer.Body(response, cancellation);
            if (response.IsSuccessStatusCode)
            {
                return body;
            }

            int status = (int)response.StatusCode;
            if (Reply.Passes(status))
            {
                throw new HttpRequestException($"the {what} got status {status}");
            }

            string error = ForeignText.Clean(Prose.Shorten(body.LongText("error") ?? "", 60));
            throw new RegistryException(
                $"The {what} got status {status} {error}. Check Fhir:ClientId, Fhir:KeyId, Fhir:KeyFile and Fhir:Scope."
            );
        }
    }

    private async Task<HttpResponseMessage> Ask(Uri url, HttpContent? form, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(form is null ? HttpMethod.Get : HttpMethod.Post, url)
        {
            Content = form,
        };
        request.Headers.Accept.ParseAdd("application/json");
        return await http.SendAsync(request, cancellation);
    }

    private string Assertion(string audience)
    {
        string pem = File.ReadAllText(home.Resolve(_settings.KeyFile));
        using var rsa = RSA.Create();
        using var curve = ECDsa.Create();
        SecurityKey key =
            Imports(rsa) ? new RsaSecurityKey(rsa)
            : Imports(curve) && curve.KeySize == 384 ? new ECDsaSecurityKey(curve)
            : throw new RegistryException(
                "Fhir:KeyFile must hold an unencrypted RSA or P-384 private key in PEM form."
            );
        (key.KeyId, key.CryptoProviderFactory) = (
            _settings.KeyId,
            new CryptoProviderFactory { CacheSignatureProviders = false }
        );
        return new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = _settings.ClientId,
                Audience = audience,

                // Under the five minutes allowed, in case the server's clock is behind.
                Expires = clock.GetUtcNow().AddMinutes(4).UtcDateTime,
                Claims = new Dictionary<string, object>
                {
                    ["sub"] = _settings.ClientId,
                    ["jti"] = Guid.NewGuid().ToString(),
                },
                SigningCredentials = new SigningCredentials(
                    key,
                    key is RsaSecurityKey ? SecurityAlgorithms.RsaSha384 : SecurityAlgorithms.EcdsaSha384
                ),
            }
        );

        bool Imports(AsymmetricAlgorithm algorithm)
        {
            try
            {
                algorithm.ImportFromPem(pem);
                return pem.Contains("PRIVATE KEY", StringComparison.Ordinal);
            }
            catch (Exception error) when (error is ArgumentException or CryptographicException)
            {
                return false;
            }
        }
    }
}
