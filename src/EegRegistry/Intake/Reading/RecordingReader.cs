using System.Text;
using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Signals;
using EegRegistry.Signals.Edf;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Reading;

/// <summary>Opens recordings, and tells what they hold.</summary>
internal static class RecordingReader
{
    public static readonly string[] Extensions = [".edf", ".bdf", ".rec"];

    private static readonly Dictionary<string, string> VendorFormats = new(StringComparer.OrdinalIgnoreCase)
    {
        [".eeg"] = "Nihon Kohden, Natus or BrainVision",
        [".e"] = "Nicolet",
        [".trc"] = "Micromed",
        [".erd"] = "Natus XLTEK",
        [".vhdr"] = "BrainVision",
        [".cnt"] = "Neuroscan or ANT Neuro",
        [".set"] = "EEGLAB",
        [".fif"] = "Neuromag FIF",
        [".gdf"] = "GDF",
        [".ezdata"] = "Cadwell",
    };

    public static EegRecording Open(string path, IntakeSettings settings) =>
        EegRecording.Open(
            path,
            CodePagesEncodingProvider.Instance.GetEncoding(settings.CodePage) ?? Encoding.GetEncoding(settings.CodePage)
        );

    /// <summary>What to call its original, so that other programs open it.</summary>
    public static string ExtensionOf(RecordingFacts facts) =>
        facts.Format.StartsWith("BDF", StringComparison.Ordinal) ? ".bdf" : ".edf";

    /// <summary>It changes whenever the same file could give other facts.</summary>
    public static string Fingerprint(IntakeSettings settings) =>
        Json.Hash(
            new
            {
                InboxReader.Version,
                settings.SeizureWords,
                settings.AutomaticDetections,
                settings.CodePage,
            }
        )[..16];

    /// <summary>What reading the recording found.</summary>
    public static IEnumerable<Problem> ProblemsOf(RecordingFacts facts, long recordingId) =>
        facts
            .Warnings.Select(warning => Problem.Warn("edf-warning", warning, ""))
            .Concat(NoteProblems.Of(facts.UncountedNotes ?? [], $"{recordingId}"));

    public static Problem? VendorProblem(string path) =>
        VendorFormats.TryGetValue(Path.GetExtension(path), out string? vendor)
            ? Problem.Reject(
                "vendor-format",
                $"By its name this is a {vendor} file, which the registry cannot read.",
                "Export the recording as EDF+."
            )
            : null;

    /// <summary>For commands that take one file: any fault becomes a message that names it.</summary>
    public static T Use<T>(string path, IntakeSettings settings, Func<EegRecording, T> use)
    {
        try
        {
            using var file = File.Exists(path)
                ? Open(path, settings)
                : throw new RegistryException($"{path}: there is no such file.");
            return use(file);
        }
        catch (EdfFormatException error)
        {
            throw new RegistryException(
                $"{path}: {(error.Code == "edf-not-edf" ? VendorProblem(path)?.ToString() : null) ?? error.Message}",
                error
            );
        }
    }

    /// <exception cref="EdfFormatException">The file has no EEG that can be analysed.</exception>
    public static RecordingFacts Facts(EegRecording file, IntakeSettings settings, AnalysisProfile profile)
    {
        var montage = Montage.Of(file, profile);
        RecordedSignal[] signals =
        [
            .. montage.Channels.SelectMany(channel => channel.Sources).Select(source => source.Signal),
        ];
        List<string> warnings = [.. file.Warnings];
        var reader = new MarkReader(settings);
        var marks = reader.Read(file.Notes, warnings);
        string filters = string.Join(
            "; ",
            signals.Select(signal => signal.Prefiltering).Where(text => text.Length > 0).Distinct().Take(3)
        );
        return new RecordingFacts(
            file.Format,
            PartialDate.Create(file.Start?.Year ?? 0) is null ? null : file.Start,
            file.Patient,
            file.Equipment,
            filters.Length > 0 ? filters : null,
            signals.Min(signal => signal.SampleRateHz),
            file.RecordedSeconds,
            file.SpanSeconds,
            file.DeclaredRecords,
            file.Records,
            marks,
            warnings
        )
        {
            ReadWith = Fingerprint(settings),
            UncountedNotes = reader.Uncounted(file.Notes, marks) is { Count: > 0 } notes ? notes : null,
        };
    }
}
