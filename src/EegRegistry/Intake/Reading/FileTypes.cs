using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Signals.Recordings;
using EegRegistry.Signals.Sets;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>What a file is, by its name.</summary>
internal static class FileTypes
{
    /// <summary>For a file whose content is not recognised.</summary>
    private static readonly Dictionary<string, string> VendorsNames = new()
    {
        [".eeg"] = "Nihon Kohden, Natus or BrainVision",
        [".trc"] = "Micromed",
        [".vhdr"] = "BrainVision",
        [".lay"] = "Persyst",
        [".cnt"] = "Neuroscan or ANT Neuro",
        [".set"] = "EEGLAB",
        [".fif"] = "Neuromag FIF",
        [".gdf"] = "GDF",
        [".ezdata"] = "Cadwell",
    };

    /// <summary>Or a part of one.</summary>
    public static bool IsRecording(string path) =>
        CanCarryRecording(path) || SetFinder.CompanionExtensions.Contains(ExtensionOf(path));

    public static bool CanCarryRecording(string path) =>
        SetFinder.MainExtensions.Contains(ExtensionOf(path)) || IsPacked(path);

    public static bool IsTable(string path) => TableFile.Extensions.Contains(ExtensionOf(path));

    public static bool IsPacked(string path) =>
        ExtensionOf(path) == ".zip"
        || (ExtensionOf(path) == ".gz" && ExtensionOf(path[..^3]) is ".edf" or ".bdf" or ".rec");

    public static Problem Empty { get; } =
        Problem.Reject("file-empty", "The file is empty.", "Copy or export it again.");

    public static Problem Neither { get; } =
        Problem.Ignore(
            "file-type",
            "This is neither a recording nor a table.",
            "Nothing needs doing, unless it is one: then export it as EDF+."
        );

    public static Problem? ByVendorsName(string path) =>
        VendorsNames.TryGetValue(ExtensionOf(path), out string? vendor)
            ? Problem.Reject(
                "vendor-format",
                $"By its name this is a {vendor} file, and the registry cannot read its content.",
                "Export the recording as EDF+."
            )
            : null;

    /// <summary>Null unless it is a small file or a link that stands for data which has not been fetched.</summary>
    public static Problem? NotFetched(string fullPath, long bytes)
    {
        const int LargestPointerBytes = 1024;
        string text = bytes switch
        {
            InboxScan.Unreadable => new FileInfo(fullPath).LinkTarget ?? "",
            <= LargestPointerBytes => Start(fullPath, LargestPointerBytes),
            _ => "",
        };
        return Pointers.Describe(text) is var (kind, remedy)
            ? Problem.Reject("file-not-fetched", $"This is {kind}: its data was not fetched.", remedy)
            : null;
    }

    public static Problem Derived { get; } =
        Problem.Ignore(
            "bids-derived",
            "This lies in a data set's derivatives or sourcedata, so it is no further EEG.",
            "Nothing needs doing. If it is one, move it."
        );

    /// <summary>Why it is not even opened; null when it is.</summary>
    public static Problem? Unwanted(InboxFile file)
    {
        string extension = ExtensionOf(file.Path);
        if (Bids.IsDerived(file.Path))
        {
            return Derived;
        }

        if (Path.GetFileName(file.Path).StartsWith("~$", StringComparison.Ordinal))
        {
            return Problem.Ignore("file-type", "This is a lock file of an office program.", "Nothing needs doing.");
        }

        if (extension is ".xls" or ".ods")
        {
            return Problem.Reject(
                "file-type",
                $"The registry does not read {extension} workbooks.",
                "Save it as xlsx or CSV."
            );
        }

        if (extension is ".gz" or ".7z" or ".rar" && !IsPacked(file.Path))
        {
            return Problem.Ignore("file-type", "This is a packed archive.", "Unpack it into the inbox.");
        }

        return file.Bytes == 0 && IsTable(file.Path) ? Empty : null;
    }

    private static string Start(string path, int bytes)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        byte[] start = new byte[bytes];
        return System.Text.Encoding.Latin1.GetString(start, 0, RandomAccess.Read(file, start, 0));
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
