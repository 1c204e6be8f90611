namespace EegRegistry.Tests.Web;

public class MetricsTests() : SiteTests(postgres: false)
{
    [Fact]
    public async Task The_page_has_the_counts_and_nothing_else()
    {
        await using var site = await Started(("Web:Metrics", "true"));
        await Clinic.Put("A/y.edf", TestEdf.OneChannel(33)).Ingest().Run("backup", "--out", Clinic.PathOf("../backup"));
        using var client = await Client(site, role: null);
        string[] lines =
        [
            .. (await client.GetStringAsync("/metrics")).Split('\n').Where(line => line is [not '#', ..]),
        ];
        Assert.All(lines, line => Assert.Matches(@"^(eegreg|prometheus)_[a-z_]+ \d+$", line));
        var values = lines.Select(line => line.Split(' ')).ToDictionary(parts => parts[0], parts => parts[1]);
        Assert.Equal(
            ("1", "1", "0"),
            (values["eegreg_files_held"], values["eegreg_analyses_owed"], values["eegreg_deliveries_held"])
        );
        Assert.True(values["eegreg_backup_age_seconds"].Length < values["eegreg_verify_age_seconds"].Length);
    }
}
