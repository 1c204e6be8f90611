namespace EegRegistry.Intake.Reading;

/// <summary>
/// A recording that a command was given. A packed one is unpacked into a private temporary folder, until this is
/// disposed.
/// </summary>
internal sealed class SingleRecording(string path) : IDisposable
{
    private DirectoryInfo? _scratch;

    public string Path { get; } =
        File.Exists(path) ? path : throw new RegistryException($"{path}: there is no such file.");

    public string Readable => field ??= FileTypes.IsPacked(Path) ? Unpack() : Path;

    public void Dispose() => _scratch?.Delete(recursive: true);

    private string Unpack()
    {
        using var packed = new PackedRecording(Path);
        _scratch = Directory.CreateTempSubdirectory("eegreg-");
        using var output = File.Create(System.IO.Path.Combine(_scratch.FullName, "recording"));
        packed.Unpack(output);
        return output.Name;
    }
}
