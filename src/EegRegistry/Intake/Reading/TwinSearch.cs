using EegRegistry.Clinical;
using EegRegistry.Signals.Edf;
using EegRegistry.Signals.Recordings;
using EegRegistry.Signals.Twins;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>
/// Looks for a new recording among those of other formats. It reads originals, so it is made outside any transaction.
/// </summary>
internal sealed class TwinSearch
{
    private readonly string _sha256;
    private readonly bool _isEdf;
    private readonly List<string> _keys;
    private readonly List<long> _twins;

    public TwinSearch(Registry registry, StagedFile staged, RecordingFacts facts)
    {
        using var ours = RecordingReader.Open(staged.Path, registry.Settings.Intake);
        (_sha256, _isEdf, _keys) = (staged.Sha256, facts.IsEdf(), SameEeg.Keys(ours));
        var candidates = registry.Database.Read(db =>
            db.PossibleTwins(_isEdf, _keys).ConvertAll(id => db.Recording(id)!)
        );
        _twins =
        [
            .. candidates
                .Where(other => other.Sha256 != _sha256 && IsTwin(registry, ours, other))
                .Select(other => other.Id),
        ];
    }

    public void Save(Session db, long recordingId)
    {
        if (db.Recording(recordingId)!.Sha256 == _sha256)
        {
            db.SaveKeys(recordingId, _isEdf, _keys);
        }

        foreach (long twin in _twins.Where(id => id != recordingId && db.Recording(id) is not null))
        {
            db.AddTwins(recordingId, twin);
        }
    }

    /// <summary>An original that is lost or damaged must not keep this one out.</summary>
    private static bool IsTwin(Registry registry, EegRecording ours, RecordingRow other)
    {
        try
        {
            using var theirs = RecordingReader.Open(registry.Archive.PathOf(other.Sha256), registry.Settings.Intake);
            return SameEeg.Are(ours, theirs);
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or EdfFormatException)
        {
            return false;
        }
    }
}
