using EegRegistry.Store;

namespace EegRegistry.Tests.Histories;

public sealed class HistoriesOnSqlite() : HistoryTests(postgres: false, usually: 12);

public sealed class HistoriesOnPostgres() : HistoryTests(postgres: true, usually: 4);

public abstract class HistoryTests(bool postgres, int usually)
{
    private const int Steps = 24;

    [Fact]
    public void Any_history_ends_as_a_fresh_registry_would_that_is_given_the_facts_that_stand()
    {
        if (postgres)
        {
            Needs.Postgres();
        }

        int filed = 0;
        Assert.All(Seeded.Seeds(usually), seed =>
        {
            using var history = new History(seed, () => new Clinic(postgres));
            for (int step = 0; step < Steps; step++)
            {
                var error = Record.Exception(history.Step);
                Assert.True(error is null, $"{string.Join('\n', history.Steps)}\n{error}");
            }

            using var fresh = new Clinic();
            string expected = History.Analysed(history.Facts.Tell(fresh)).Snapshot();
            string found = History.Analysed(history.Clinic).Snapshot();
            int differsAt = Math.Max(0, expected.AsSpan().CommonPrefixLength(found) - 80);
            Assert.True(
                expected == found,
                $"{string.Join('\n', history.Steps)}\nFresh: {Around(expected)}\nFound: {Around(found)}"
            );
            Assert.Empty(Verification.Of(history.Clinic.Registry).Faults);
            filed += (int)history.Clinic.Read(db => db.RecordingCount());

            string Around(string snapshot) => Prose.Shorten(snapshot[differsAt..], 240);
        });
        Assert.True(filed > 0, "No history filed a recording.");
    }
}
