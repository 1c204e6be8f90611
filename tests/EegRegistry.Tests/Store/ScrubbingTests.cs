using Dapper;
using EegRegistry.Store;

namespace EegRegistry.Tests.Store;

public class ScrubbingTests() : OnEachDatabase(postgres: false)
{
    [Fact]
    public async Task An_erasure_that_a_reader_blocks_says_so_and_the_next_run_finishes_it()
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren).Process().Remove("patients.csv").Ingest();
        Clinic.Registry.Database.Execute("pragma wal_checkpoint(truncate)");
        using (var reader = Clinic.Registry.Database.Connect())
        {
            reader.Execute("begin; select count(*) from patient");
            Assert.Contains("another program is reading", await Clinic.Fail("patient", "erase", "A", "--confirm", "A"));
            Assert.Equal("erasure-unfinished", Clinic.Status().Notes.Single().Code);
            reader.Execute("commit");
        }

        Assert.Empty(Clinic.Ingest().Status().Notes);
        Clinic.Set();
        Assert.All(Directory.GetFiles(Clinic.PathOf("data")), path =>
            Assert.DoesNotContain("Child Alpha", File.ReadAllText(path))
        );
    }

    [Fact]
    public async Task Rewriting_the_database_puts_nothing_in_the_systems_temporary_folder()
    {
        // More than SQLite would keep in memory.
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Ingest()
            .Registry.Database.Write(db => db.Remember("ballast", new string('x', 8 << 20)));
        var outside = Directory.CreateDirectory(Clinic.PathOf("outside"));
        var untouched = outside.LastWriteTimeUtc = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var (erase, log) = Clinic
            .Set()
            .Start(["patient", "erase", "A", "--confirm", "A"], ("SQLITE_TMPDIR", outside.FullName));
        await erase.WaitForExitAsync();
        Assert.True(erase.ExitCode == 0, log());
        Assert.Equal(untouched, Directory.GetLastWriteTimeUtc(outside.FullName));
    }
}
