using System.IO.Compression;
using EegRegistry.Store;

namespace EegRegistry.Tests.Intake;

public class PackedTests() : OnEachDatabase(postgres: false)
{
    private static readonly TestStudy Study = TestStudy.Of();

    [Fact]
    public async Task A_gzipped_EDF_is_the_EDF_itself_and_takes_its_events()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf.gz", Gzip(Study.Edf().Bytes()))
            .Put("A/x_events.tsv", "onset\tduration\ttrial_type\n5\t5\tseizure\n")
            .Ingest();
        Assert.Single(Clinic.Dossier("A").Studies.Single().Recording.Inputs.Marks.Seizures);
        Assert.Equal("duplicate duplicate", Clinic.Put("A/y.edf", Study.Edf()).Ingest().StateOf("A/y.edf"));
        Assert.Equal("EDF+C", (string)(await Clinic.Run("inspect", Clinic.PathOf("inbox/A/x.edf.gz")))["format"]);
    }

    [Theory]
    [InlineData("study/")]
    [InlineData("../../../")]
    [InlineData(@"C:\Windows\")]
    public void A_zipped_study_goes_in_and_no_entry_is_written_under_its_name(string folder)
    {
        var files = Study.Files("EEG-1100").ToDictionary(file => folder + file.Key, file => file.Value);
        files["__MACOSX/._x.EEG"] = [1];
        Assert.Equal("done", StateOf("x.zip", TestStudy.Zip(files)));
        Assert.Empty(Directory.GetFiles(Clinic.PathOf(".."), "*x.EEG", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("x.edf", "done packed-unread")]
    [InlineData("y.edf", "rejected packed-several")]
    public void Beside_a_study_only_its_own_export_may_lie(string export, string state) =>
        Assert.Equal(
            state,
            StateOf("x.zip", TestStudy.Zip(Study.Files("Persyst").Append(new(export, Study.Edf().Bytes()))))
        );

    [Fact]
    public void What_is_incomplete_damaged_or_beyond_a_limit_is_refused()
    {
        byte[] damaged = TestStudy.Zip(Study.Files("Micromed"), CompressionLevel.NoCompression);
        damaged[damaged.Length / 2] ^= 1;
        byte[] huge = [.. Study.Edf().Bytes(), .. new byte[100 << 20]];
        Assert.Equal("rejected packed-unreadable", StateOf("1.zip", damaged));
        Assert.Equal("rejected files-missing", StateOf("2.zip", TestStudy.Zip(Study.Files("EEG-1100").Take(1))));
        Assert.Equal(
            "rejected packed-limit",
            StateOf("3.zip", TestStudy.Zip([new("x.edf", huge)], CompressionLevel.Optimal))
        );
        Assert.Equal("rejected packed-limit", StateOf("4.edf.gz", Gzip(huge)));
        Assert.Equal(
            "rejected packed-limit",
            StateOf(
                "5.zip",
                TestStudy.Zip(Enumerable.Range(0, 10_001).ToDictionary(at => $"{at}", _ => Array.Empty<byte>()))
            )
        );
        Assert.Equal(
            "rejected packed-limit",
            StateOf(
                "6.zip",
                TestStudy.Zip(
                    Enumerable.Range(0, 200).ToDictionary(at => $"{at}".PadRight(60_000, 'x'), _ => Array.Empty<byte>())
                )
            )
        );
        Assert.Equal("rejected vendor-format", StateOf("7.zip", TestStudy.Zip([new("s.erd", [1]), new("s.eeg", [1])])));
        Assert.Equal("ignored file-type", StateOf("8.zip", TestStudy.Zip([new("a.csv", [1])])));
        Assert.Empty(Directory.GetFiles(Clinic.PathOf("data/archive/incoming")));
    }

    [Fact]
    public void A_zip_with_a_damaged_directory_ends_as_a_recording_or_a_coded_refusal()
    {
        byte[] backwards =
        [
            .. TestStudy
                .Zip((Study with { Labels = Study.Labels[..1], Steps = Study.Steps[..1] }).Files("BrainVision"))
                .Reverse(),
        ];
        foreach (int seed in Seeded.Seeds(usually: 150))
        {
            var random = new Random(seed);
            byte[] bytes = [.. backwards];
            bytes[random.Next(300)] = (byte)random.Pick(0, 1, 0xFF, random.Next(256));
            Clinic.Put($"{seed}.zip", [.. bytes.Reverse()]);
        }

        var files = Clinic.Ingest().Status().Files;
        Assert.Contains(files, file => file.State == FileState.Rejected);
        Assert.DoesNotContain(files, file =>
            file.State == FileState.Waiting || file.Problems.Any(problem => problem.Code == "file-unexpected")
        );
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private string StateOf(string name, byte[] bytes) =>
        Clinic.Put("patients.csv", Clinic.TwoChildren).Put($"A/{name}", bytes).Ingest().StateOf($"A/{name}");
}
