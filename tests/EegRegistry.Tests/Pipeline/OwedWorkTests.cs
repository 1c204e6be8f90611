using System.Diagnostics;
using EegRegistry.Pipeline;
using EegRegistry.Tests.Fhir;

namespace EegRegistry.Tests.Pipeline;

public sealed class OwedWorkOnSqlite() : OwedWorkTests(postgres: false)
{
    /// <summary>In a cluster either process could get the job, so this is staged where only serve can.</summary>
    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task A_run_finishes_the_job_that_serve_was_stopped_in(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix signals.");
        await using var server = await FaultyServer.Start();
        server.Faults.Enqueue("time-out after commit");
        Clinic
            .Set(("Fhir:Server", server.Url), ("Schedules:Push", "0 0 0 1 1 ? 2099"))
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf", TestEdf.OneChannel(31))
            .Process();
        var (serve, _) = Clinic.Start(["serve", "--urls", "http://127.0.0.1:0"]);
        await Clinic.Eventually(() => Clinic.Status().LastSuccess(Stage.Verify) is not null, "serve runs the jobs");

        await using var scheduler = await Scheduler.Open(Clinic.Registry, onSchedule: false, default);
        var push = scheduler.RunOnce(Stage.Push, default);
        await Clinic.Eventually(() => server.Stored.Count > 0, "the push is under way");
        await Process.Start("sh", ["-c", $"kill -{signal} {serve.Id}"]).WaitForExitAsync();
        await push;
        Assert.Equal(0, Clinic.Status().Deliveries.Pending);
    }
}

public sealed class OwedWorkOnPostgres() : OwedWorkTests(postgres: true);

/// <summary>Work that is still owed never passes as done.</summary>
public abstract class OwedWorkTests(bool postgres) : OnEachDatabase(postgres)
{
    [Fact]
    public async Task A_failed_summary_ranks_nobody_stops_the_cohort_report_and_is_made_good_after_the_repair()
    {
        await Clinic.Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", TestEdf.OneChannel(31)).Run("run");
        byte[] sound = Clinic.Read(db => db.First<byte[]>("select result from analysis"));
        Clinic.Registry.Database.Execute("update analysis set result = @junk", new { junk = "junk"u8.ToArray() });
        Clinic
            .Put("patients.csv", "patient_id,birth_date,group\nA,2008-05-20,control\nB,2009,\n")
            .Put("B/x.edf", TestEdf.OneChannel(32));

        Assert.Contains("For patient A", await Clinic.Fail("run"));
        Assert.Contains("For patient A", await Clinic.Fail("report", "cohort"));
        Assert.Equal(1, Clinic.Findings("B").Peers.Of);
        Assert.Contains("so they are not final", PdfText.Of(Clinic.Pdfs("B").Single()));

        Clinic.Registry.Database.Execute("update analysis set result = @sound where recording_id = 1", new { sound });
        await Clinic.Run("run");
        Assert.DoesNotContain("not final", PdfText.Of(Clinic.Pdfs("B")[0]));
        Assert.Equal(1, new Publishing(Clinic.Registry, default).Cohort());
    }

    [Fact]
    public void A_correction_reaches_other_childrens_ranks_before_any_job_has_run()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf", TestEdf.OneChannel(31))
            .Put("B/x.edf", TestEdf.OneChannel(32))
            .Process();
        Assert.Equal(2, Clinic.Findings("B").Peers.Of);
        Clinic.Fix.Exclude("A/x.edf", channel: null, "poor");
        Assert.Equal(1, Clinic.Findings("B").Peers.Of);
    }
}
