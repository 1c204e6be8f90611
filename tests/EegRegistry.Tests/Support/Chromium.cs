using Microsoft.Playwright;

namespace EegRegistry.Tests.Support;

internal static class Chromium
{
    /// <summary>In a browser that can resolve no name at all, and so reaches only loopback.</summary>
    public static async Task Use(Func<IBrowser, Task> use)
    {
        string path = Needs.Chromium();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = path,
                Args =
                [
                    "--disable-background-networking",
                    "--no-proxy-server",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        await use(browser);
    }
}
