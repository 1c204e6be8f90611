using System.Text.RegularExpressions;
using EegRegistry.Intake.Reading;
using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Interchange;
using EegRegistry.Store;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Features;

namespace EegRegistry.Web;

/// <summary>
/// Streams one file into a folder of the inbox that is the web pages' own. From there it is filed like any other.
/// </summary>
internal static partial class Upload
{
    public const string Folder = "web uploads";

    public static async Task<IResult> Receive(HttpContext context, Registry registry, string name, string? patient)
    {
        if (
            !context.Request.Headers.ContainsKey(Access.TokenHeader)
            || !await context.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(context)
        )
        {
            return Refuse("The page has expired. Load it again.");
        }

        var child = string.IsNullOrWhiteSpace(patient)
            ? null
            : registry.Database.Read(db => db.FindPatient(patient.Trim()));
        name = Safe(name[(name.LastIndexOfAny(['/', '\\']) + 1)..]);
        bool isRecording = RecordingReader.Extensions.Contains(Path.GetExtension(name).ToLowerInvariant());
        long limit = isRecording ? (long)(registry.Settings.Web.UploadGigabytes * (1L << 30)) : TableLimits.FileBytes;
        string? obstacle =
            !isRecording && !TableFile.Extensions.Contains(Path.GetExtension(name).ToLowerInvariant())
                ? RecordingReader.VendorProblem(name)?.ToString()
                    ?? "Only recordings (.edf, "
                        + ".bdf, .rec) and tables (.csv, .tsv, .txt, .xlsx, .json, .ndjson) can be uploaded."
            : child is null && !string.IsNullOrWhiteSpace(patient) ? $"There is no patient {Problem.Quote(patient)}."
            : child is not null && Safe(child.Code) != child.Code
                ? "That id cannot be a folder's name. Upload the file without it, then assign it."
            : context.Request.ContentLength > limit
                ? $"The file is larger than the limit of {limit / (double)(1 << 20):0.#} MB."
            : !Directory.Exists(registry.Home.Inbox) ? "The inbox folder cannot be reached. Try again later."
            : null;
        if (obstacle is not null)
        {
            return Refuse(obstacle);
        }

        context.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = limit;
        string folder =
                Directory.CreateDirectory(Path.Combine(registry.Home.Inbox, Folder, child?.Code ?? "")).FullName,
            target = Path.Combine(folder, name),
            temporary = Files.TemporaryIn(folder);

        // A table of the same name is that table saved again. A recording of the same name may be another child's.
        if (isRecording && File.Exists(target))
        {
            return Refuse("A recording of this name has been uploaded already. If this is another, rename it.");
        }

        try
        {
            await using (var file = File.Create(temporary))
            {
                await context.Request.Body.CopyToAsync(file, context.RequestAborted);
                file.Flush(flushToDisk: true);
            }

            Disk.Move(temporary, target, overwrite: !isRecording);
        }
        finally
        {
            File.Delete(temporary);
        }

        registry.Audit(
            context.User.Actor(),
            isRecording ? "upload recording" : "upload table",
            child?.Id,
            $"{new FileInfo(target).Length} bytes"
        );
        return Results.Text("Uploaded.", statusCode: StatusCodes.Status201Created);
    }

    private static IResult Refuse(string reason) => Results.Text(reason, statusCode: StatusCodes.Status400BadRequest);

    /// <summary>A name that stays in its folder, and is neither hidden nor a device, on any system.</summary>
    private static string Safe(string name)
    {
        string plain = Unsafe().Replace(name[Math.Max(0, name.Length - 80)..], "_").Trim(' ', '.');
        return Device().IsMatch(plain) ? "_" + plain : plain;
    }

    [GeneratedRegex(@"[\p{C}/\\:*?""<>|]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
