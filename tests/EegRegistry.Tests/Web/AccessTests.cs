using System.Net;
using System.Text.RegularExpressions;
using EegRegistry.Store;
using EegRegistry.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace EegRegistry.Tests.Web;

public sealed class AccessOnSqlite() : AccessTests(postgres: false);

public sealed class AccessOnPostgres() : AccessTests(postgres: true);

public abstract partial class AccessTests(bool postgres) : OnEachDatabase(postgres)
{
    private const string Password = "a long test password",
        Name = "<script>alert(1)</script> Ñúñez";

    /// <summary>
    /// Every route, and the least role that may use it; null is anyone. A route that is not listed fails the walk.
    /// </summary>
    private static readonly Dictionary<string, (string Url, Role? Least)> Routes = new()
    {
        ["health"] = ("/health", null),
        ["assets/{name}"] = ("/assets/site.css", null),
        ["sign-in"] = ("/sign-in", null),
        ["problem/{status:int}"] = ("/problem/404", null),
        ["sign-out"] = ("/sign-out", Role.Reader),
        [""] = ("/?q=nunez", Role.Reader),
        ["patients/{id:long}"] = ("/patients/1", Role.Reader),
        ["patients/{id:long}/fhir"] = ("/patients/1/fhir", Role.Reader),
        ["recordings/{id:long}"] = ("/recordings/1", Role.Reader),
        ["reports/{id:long}"] = ("/reports/1", Role.Reader),
        ["cohort"] = ("/cohort", Role.Reader),
        ["cohort/report"] = ("/cohort/report", Role.Reader),
        ["inbox"] = ("/inbox", Role.Reader),
        ["inbox/upload"] = ("/inbox/upload?name=a.csv", Role.Editor),
        ["inbox/assign/{id:long}"] = ("/inbox/assign/2?patient=A", Role.Editor),
        ["audit"] = ("/audit", Role.Admin),
    };

    [Fact]
    public async Task On_every_mapped_route_anonymous_users_and_too_low_roles_get_nothing()
    {
        await using var site = await Started();
        Assert.Equal(
            Routes.Keys.Order(),
            ((IEndpointRouteBuilder)site)
                .DataSources.SelectMany(source => source.Endpoints)
                .Cast<RouteEndpoint>()
                .Select(route => route.RoutePattern.RawText.TrimStart('/'))
                .Distinct()
                .Order()
        );
        foreach (var role in (Role?[])[null, Role.Reader, Role.Editor, Role.Admin])
        {
            using var client = await Client(site, role);
            foreach (var (url, least) in Routes.Values)
            {
                bool allowed = least is null || role >= least;
                foreach (
                    var method in (HttpMethod[])(
                        url.Contains("upload") ? [HttpMethod.Put]
                        : allowed ? [HttpMethod.Get]
                        : [HttpMethod.Get, HttpMethod.Post]
                    )
                )
                {
                    using var response = await client.SendAsync(
                        new HttpRequestMessage(method, url)
                        {
                            Content =
                                method == HttpMethod.Get ? null : new FormUrlEncodedContent([new("patient", "A")]),
                        }
                    );
                    string body = await response.Content.ReadAsStringAsync(),
                        what = $"{role} {method} {url}: {response.StatusCode}";
                    bool refused =
                        response.StatusCode is HttpStatusCode.Forbidden or HttpStatusCode.MethodNotAllowed
                        || response.Headers.Location?.OriginalString.Contains("/sign-in") == true;
                    Assert.True(allowed ? !refused && (int)response.StatusCode < 400 : refused, what);
                    Assert.True((allowed && least is not null) || !body.Contains("alert(1)"), what);
                    Assert.True(
                        response.Headers.CacheControl.NoStore
                            && response
                                .Headers.GetValues("Content-Security-Policy")
                                .Single()
                                .StartsWith("default-src 'none'", StringComparison.Ordinal),
                        what
                    );
                }
            }
        }

        Assert.Equal(0, Clinic.Count("correction"));
    }

    [Fact]
    public async Task Only_the_allowed_hosts_are_answered()
    {
        await using var site = Site.Build(
            Clinic.Set(("AllowedHosts", "eeg.example;127.0.0.1")).Registry,
            "http://127.0.0.1:0"
        );
        await site.StartAsync();
        using var client = await Client(site, role: null);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/health")).StatusCode);
        client.DefaultRequestHeaders.Host = "other.example";
        Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("/health")).StatusCode);
    }

    [Fact]
    public async Task A_name_shows_as_text_and_each_view_and_download_is_audited()
    {
        await using var site = await Started();
        using var client = await Client(site, Role.Editor);
        foreach (
            string url in (string[])
                ["/?q=nunez", "/patients/1", "/recordings/1", "/cohort", "/inbox", "/inbox/assign/2?patient=A"]
        )
        {
            string page = await client.GetStringAsync(url);
            Assert.Contains("&lt;script&gt;alert(1)", page);
            Assert.DoesNotContain("<script>", page);
        }

        await client.GetByteArrayAsync("/reports/1");
        Assert.Equal(
            ["download report", "view held recording", "view recording", "view patient"],
            Clinic
                .Read(db => db.AuditEntries(1, long.MaxValue, 10))
                .Where(entry => entry is { Who: "editor", Via: "web" })
                .Select(entry => entry.Action)
        );
    }

    [Fact]
    public async Task An_upload_stays_in_the_inbox_replaces_no_recording_and_needs_its_token()
    {
        await using var site = await Started(("Web:UploadGigabytes", "0.0001"));
        using var client = await Client(site, Role.Editor);
        int[] statuses =
        [
            await Put("../../x.edf"),
            await Put("..\\..\\y.csv"),
            await Put("x.edf"),
            await Put("../x"),
            await Put("big.edf", 200_000),
            await Put("z.edf&patient=../.."),
        ];
        Assert.Equal([201, 201, 400, 400, 400, 400], statuses);
        client.DefaultRequestHeaders.Remove(Access.TokenHeader);
        Assert.Equal(400, await Put("forged.edf"));
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await client.PostAsync("/inbox/assign/2", new FormUrlEncodedContent([new("patient", "A")]))).StatusCode
        );
        Assert.Equal(
            [Clinic.PathOf("inbox/web uploads/x.edf"), Clinic.PathOf("inbox/web uploads/y.csv")],
            Directory
                .GetFiles(Path.GetDirectoryName(Clinic.Folder), "*", SearchOption.AllDirectories)
                .Where(path => new FileInfo(path).Length == 777)
                .Order()
        );

        async Task<int> Put(string name, int bytes = 777) =>
            (int)
                (await client.PutAsync($"/inbox/upload?name={name}", new ByteArrayContent(new byte[bytes]))).StatusCode;
    }

    [Fact]
    public async Task A_sign_in_works_on_another_node_and_ends_at_once_when_the_user_is_removed()
    {
        await using var first = await Started();
        await using var second = Site.Build(Clinic.Registry, "http://127.0.0.1:0");
        await second.StartAsync();
        using var client = await Client(first, Role.Reader);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(second.Urls.Single())).StatusCode);
        await Clinic.Run("user", "remove", "Reader");
        await Clinic.Call(["user", "add", "reader"], Password);
        Assert.Equal(HttpStatusCode.Redirect, (await client.GetAsync(second.Urls.Single())).StatusCode);
    }

    [Fact]
    public async Task There_is_no_default_password_and_guessing_is_limited()
    {
        await using var site = await Started();
        using var client = await Client(site, null);
        Assert.Contains("no accounts yet", await client.GetStringAsync("/sign-in"));
        Assert.Equal("ok", await client.GetStringAsync("/health"));
        Assert.Contains("12 characters", (await Clinic.Call(["user", "add", "admin"], "short")).Error);
        List<HttpStatusCode> answers = [];
        while (answers.Count < 25)
        {
            answers.Add((await SignIn(client, "admin")).StatusCode);
        }

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.TooManyRequests], answers.Distinct());
    }

    private static Task<HttpResponseMessage> SignIn(HttpClient client, string name) =>
        client.PostAsync(
            "/sign-in?returnUrl=//elsewhere.example",
            new FormUrlEncodedContent([new("name", name), new("password", Password)])
        );

    [GeneratedRegex("__RequestVerificationToken[^>]*value=\"([^\"]+)")]
    private static partial Regex Token();

    private async Task<WebApplication> Started(params (string, string)[] settings)
    {
        Clinic
            .Set(settings)
            .Put("patients.csv", $"patient_id,name,birth_date\nA,{Name},2008\n")
            .Put("A/drugs.csv", $"drug,start\n{Name},2010\n")
            .Put("A/x.edf", TestEdf.Eeg())
            .Process()
            .Put("held.edf", TestEdf.OneChannel(31))
            .Ingest();
        var site = Site.Build(Clinic.Registry, "http://127.0.0.1:0");
        await site.StartAsync();
        return site;
    }

    /// <summary>
    /// Signed in with a new account of the role, and with a valid antiforgery token on every request.
    /// </summary>
    private async Task<HttpClient> Client(WebApplication site, Role? role)
    {
        var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
        {
            BaseAddress = new Uri(site.Urls.Single()),
        };
        await TakeToken();
        if (role is { } known)
        {
            await Clinic.Call(["user", "add", known.Code(), "--role", known.Code()], Password);
            Assert.Equal("/", (await SignIn(client, known.Code())).Headers.Location?.OriginalString);
            await TakeToken();
        }

        return client;

        async Task TakeToken()
        {
            client.DefaultRequestHeaders.Remove(Access.TokenHeader);
            client.DefaultRequestHeaders.Add(
                Access.TokenHeader,
                Token().Match(await client.GetStringAsync("/sign-in")).Groups[1].Value
            );
        }
    }
}
