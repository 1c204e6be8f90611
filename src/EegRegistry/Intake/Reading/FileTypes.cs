using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>What a file is, by its name.</summary>
internal static class FileTypes
{
    public static bool IsRecording(string path) => RecordingReader.Extensions.Contains(ExtensionOf(path));

    /// <summary>Why it is not even opened; null when it is.</summary>
    public static Problem? Unwanted(InboxFile file)
    {
        string extension = ExtensionOf(file.Path);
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

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
