using System.Net;

namespace EegRegistry.Configuration;

/// <summary>Health data leaves this machine over HTTPS or not at all.</summary>
internal static class Transport
{
    /// <summary>
    /// The URL of a server that we may call. The messages never repeat it, since it could hold a secret.
    /// </summary>
    public static Uri ServerUrl(string text, string name)
    {
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
            || url.UserInfo.Length > 0
        )
        {
            throw new RegistryException($"{name} must be an https:// URL without a user name or password.");
        }

        return url.Scheme == "https" || IsLoopback(url.Host)
            ? url
            : throw new RegistryException(
                $"{name} uses plain HTTP beyond this machine, where anyone on the way can read it. Use https://."
            );
    }

    /// <summary>Checks the addresses that the web pages would listen on.</summary>
    public static void CheckListening(IEnumerable<string> urls, bool behindHttpsProxy)
    {
        foreach (string url in urls)
        {
            if (
                !Uri.TryCreate(
                    url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"),
                    UriKind.Absolute,
                    out var address
                ) || address.Scheme is not ("http" or "https")
            )
            {
                throw StrictBinder.Wrong("Web:Urls", url, "an address such as http://127.0.0.1:5080");
            }

            if (address.Scheme == "http" && !behindHttpsProxy && !IsLoopback(address.Host))
            {
                throw new RegistryException(
                    $"{url} would serve health data over plain HTTP beyond this machine. "
                        + "Use https:// with Kestrel:Certificates:Default, "
                        + "or set Web:BehindHttpsProxy if a proxy provides HTTPS."
                );
            }
        }
    }

    public static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
