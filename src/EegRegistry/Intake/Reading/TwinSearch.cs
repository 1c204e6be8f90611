using EegRegistry.Clinical;
using EegRegistry.Signals.Edf;
using EegRegistry.Signals.Twins;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>
/// Looks for a new recording among those of other formats. It reads originals, so it is made outside any transaction.
/// </summary>
internal sealed class TwinSearch
{
    private readonly Registry _registry;
    private readonly string _sha256;
    private readonly bool _isEdf;
    private readonly List<string> _keys;
    private readonly Dictionary<string, bool> _isTwin = [];

    public TwinSearch(Registry registry, StagedFile staged, RecordingFacts facts)
    {
        using var ours = RecordingReader.Open(staged.Path, registry.Settings.Intake);
        (_registry, _sha256, _isEdf, _keys) = (registry, staged.Sha256, facts.IsEdf(), SameEeg.Keys(ours));
        registry.Database.Read(Candidates).ForEach(other => _isTwin[other.Sha256] = IsTwin(staged.Path, other));
    }

    /// <summary>A candidate that another node has stored meanwhile is looked at now.</summary>
    public void Save(Session db, long recordingId)
    {
        string current = db.Recording(recordingId)!.Sha256;
        if (current == _sha256)
        {
            db.SaveKeys(recordingId, _isEdf, _keys);
        }

        foreach (var other in Candidates(db).Where(other => other.Id != recordingId))
        {
            if (
                _isTwin.TryGetValue(other.Sha256, out bool isTwin)
                    ? isTwin
                    : IsTwin(_registry.Archive.PathOf(current), other)
            )
            {
                db.AddTwins(recordingId, other.Id);
            }
        }
    }

    private List<RecordingRow> Candidates(Session db) =>
        [.. db.PossibleTwins(_isEdf, _keys).Select(id => db.Recording(id)!).Where(other => other.Sha256 != _sha256)];

    /// <summary>An original that is lost or damaged must not keep this one out.</summary>
    private bool IsTwin(string path, RecordingRow other)
    {
        try
        {
            using var ours = RecordingReader.Open(path, _registry.Settings.Intake);
            using var theirs = RecordingReader.Open(_registry.Archive.PathOf(other.Sha256), _registry.Settings.Intake);
            return SameEeg.Are(ours, theirs);
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or EdfFormatException)
        {
            return false;
        }
    }
}
