using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EegRegistry.Store;

namespace EegRegistry.Tests.Web;

public sealed class ReviewOnSqlite() : ReviewTests(postgres: false);

public sealed class ReviewOnPostgres() : ReviewTests(postgres: true);

public abstract class ReviewTests(bool postgres) : SiteTests(postgres)
{
    [Fact]
    public async Task Signing_freezes_a_version_and_new_data_starts_another()
    {
        await using var site = await Started();
        Assert.Contains("Preliminary: no physician has signed", PdfText.Of(Clinic.Pdfs("A")[0]));
        Assert.Equal(["preliminary"], Statuses());
        Assert.Equal(["A"], await Awaited());
        Assert.Contains(
            "both your answer and your reason",
            await Clinic.Fail("review", "approve", "A", "--by", "Signer", "--zone", "Left")
        );

        string path = (string)
            (
                await Clinic.Run(
                    "review",
                    "approve",
                    "A",
                    "--by",
                    "Signer",
                    "--zone",
                    "Left",
                    "--reason",
                    "spikes at T3",
                    "--comment",
                    "Seen."
                )
            )["path"];
        var (pdf, report) = (File.ReadAllBytes(path), Reports().Single());
        Assert.Matches(
            @"Signed by Signer on \d{4}-\d\d-\d\d at .*overrules: Left Reason: spikes at T3 Computed: .*comment: Seen\.",
            PdfText.Of(path)
        );
        Assert.Equal(
            "final Signer Signer EN",
            $"{report["status"]} {report["resultsInterpreter"][0]["display"]} {report["performer"][0]["display"]} "
                + $"{report["category"][0]["coding"][0]["code"]}"
        );
        Assert.Empty(await Awaited());
        Assert.Contains("signed already", await Clinic.Fail("review", "approve", "A", "--by", "Signer"));

        Clinic.Put("A/y.edf", TestEdf.Eeg(2).In(2017)).Process();
        Assert.Equal(["final", "preliminary"], Statuses());
        Assert.Equal(report.ToJsonString(), Reports()[0].ToJsonString());
        Assert.Equal(pdf, File.ReadAllBytes(path));
        Assert.Equal(["A"], await Awaited());

        File.WriteAllText(path, "changed");
        await Clinic.Fail("verify");
    }

    [Fact]
    public async Task A_signed_report_is_withdrawn_and_flagged_when_its_recording_moves_to_another_child()
    {
        await using var site = await Started();
        using var client = await Client(site, Role.Reader);
        await Clinic.Run("review", "approve", "A", "--by", "Signer");
        Clinic.Put("more.csv", "patient_id,birth_date\nB,2008\n").Ingest().Fix.Assign("A/x.edf", "B", "");
        Clinic.Process();
        Assert.Equal(["entered-in-error"], Statuses());
        Assert.Contains(Clinic.Status().Notes, note => note.Code == "signed-report-withdrawn");
        Assert.Contains("withdrawn", await client.GetStringAsync("/patients/1"));
    }

    [Fact]
    public async Task Only_a_signer_signs_and_only_what_they_saw()
    {
        const string Approve = "/patients/1/review?handler=Approve";
        await using var site = await Started();
        using var mereAdmin = await Client(site, Role.Admin);
        using var refused = await mereAdmin.PostAsync(Approve, new FormUrlEncodedContent([]));
        Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);

        await Clinic.Run("user", "signer", "admin", Name);
        using var client = await Client(site, Role.Admin);
        string seen = await Version();
        Clinic.Put("A/more.csv", "drug,start\nLEV,2011\n").Process();
        Assert.Contains("changed meanwhile", await Post(client, Approve, ("version", seen)));
        await Post(client, "/patients/1/review?handler=Comment", ("text", Name));
        Assert.Equal(
            "/patients/1",
            await Post(client, Approve, ("version", await Version()), ("Year", Name), ("YearReason", Name))
        );
        Assert.Equal(["final"], Statuses());
        Assert.DoesNotContain(
            "<script>",
            await client.GetStringAsync("/patients/1") + await client.GetStringAsync("/patients/1/review")
        );

        async Task<string> Version() =>
            Regex
                .Match(await client.GetStringAsync("/patients/1/review"), "name=\"version\" value=\"(\\w+)")
                .Groups[1]
                .Value;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task New_peers_change_an_unsigned_download_and_are_pointed_out_beside_a_signed_one(bool isSigned)
    {
        await using var site = await Started();
        using var client = await Client(site, Role.Reader);
        if (isSigned)
        {
            await Clinic.Run("review", "approve", "A", "--by", "Signer");
        }

        string before = Clinic.Findings("A").Statements[2].Sentence;
        int pdfs = Clinic.Pdfs("A").Count;
        Clinic
            .Put("more.csv", "patient_id,birth_date\nB,2008\nC,2008\n")
            .Put("B/x.edf", TestEdf.Eeg(2))
            .Put("C/x.edf", TestEdf.Eeg(3))
            .Process();
        string today = Clinic.Findings("A").Statements[2].Sentence;
        Assert.NotEqual(before, today);
        Assert.Equal(pdfs, Clinic.Pdfs("A").Count);

        string shown = isSigned ? before : today;
        var bundle = JsonNode.Parse(await client.GetStringAsync("/patients/1/fhir"));
        var report = bundle["entry"]
            .AsArray()
            .Select(entry => entry["resource"])
            .Single(resource => (string)resource["resourceType"] == "DiagnosticReport");
        Assert.Contains(shown, (string)report["conclusion"]);
        Assert.Contains(shown, PdfText.Pages(Convert.FromBase64String((string)report["presentedForm"][0]["data"]))[0]);
        Assert.Contains(today, PdfText.Pages(await client.GetByteArrayAsync("/patients/1/report"))[0]);
        Assert.Contains("Today's answer differs", WebUtility.HtmlDecode(await client.GetStringAsync("/patients/1")));
    }

    private List<JsonNode> Reports() =>
        [
            .. Clinic
                .Read(db => db.Outbox(1))
                .Where(item => item.Type == "DiagnosticReport")
                .OrderBy(item => item.Id)
                .Select(item => JsonNode.Parse(item.Json)),
        ];

    private IEnumerable<string> Statuses() => Reports().Select(report => (string)report["status"]);

    private async Task<IEnumerable<string>> Awaited() =>
        (await Clinic.Run("review", "list"))["reviews"].AsArray().Select(review => (string)review["id"]);
}
