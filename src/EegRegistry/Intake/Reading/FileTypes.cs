using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>What a file is, by its name.</summary>
internal static class FileTypes
{
    public static bool IsRecording(string path) => RecordingReader.Extensions.Contains(ExtensionOf(path));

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

        if (extension is ".zip" or ".gz" or ".7z" or ".rar")
        {
            return Problem.Ignore("file-type", "This is a packed archive.", "Unpack it into the inbox.");
        }

        if (!IsRecording(file.Path) && !TableFile.Extensions.Contains(extension))
        {
            return RecordingReader.VendorProblem(file.Path)
                ?? Problem.Ignore(
                    "file-type",
                    "This is neither a recording nor a table.",
                    "Nothing needs doing, unless it is one: recordings end in .edf, .bdf or .rec."
                );
        }

        return file.Bytes == 0 ? Problem.Reject("file-empty", "The file is empty.", "Copy or export it again.") : null;
    }

    private static string Start(string path, int bytes)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        byte[] start = new byte[bytes];
        return System.Text.Encoding.Latin1.GetString(start, 0, RandomAccess.Read(file, start, 0));
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
