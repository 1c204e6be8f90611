using EegRegistry.Intake.Reading;
using EegRegistry.Signals.Display;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Web.Viewer;

/// <summary>An original that someone is reading.</summary>
internal sealed record OpenRecording(EegRecording File)
{
    public Lazy<List<Spectrogram>> Spectrograms { get; } =
        new(() => Spectrogram.Of(File), LazyThreadSafetyMode.PublicationOnly);
}

/// <summary>
/// Keeps originals open between page turns. Opening a day of EDF+ reads all its notes, which lie scattered through it;
/// a page then costs the same in any file.
/// </summary>
internal sealed class OpenRecordings : IDisposable
{
    private const int MostOpen = 8;

    /// <summary>An open file keeps an erased child's EEG on the disk, so this is short.</summary>
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(10);

    private readonly Registry _registry;
    private readonly Dictionary<string, Entry> _open = [];
    private readonly Lock _turn = new();
    private readonly ITimer _sweeper;

    public OpenRecordings(Registry registry)
    {
        _registry = registry;
        _sweeper = registry.Clock.CreateTimer(_ => CloseUnused(keeping: MostOpen), state: null, Idle / 10, Idle / 10);
    }

    /// <exception cref="IOException">The original cannot be read.</exception>
    public T Use<T>(string sha256, Func<OpenRecording, T> use)
    {
        var entry = Enter(sha256);
        try
        {
            return use(entry.Recording.Value);
        }
        finally
        {
            lock (_turn)
            {
                entry.Users--;
                entry.LastUsed = _registry.Clock.GetUtcNow();
            }

            CloseUnused(keeping: MostOpen);
        }
    }

    public void Dispose()
    {
        _sweeper.Dispose();
        CloseUnused(keeping: 0);
    }

    private Entry Enter(string sha256)
    {
        lock (_turn)
        {
            if (!_open.TryGetValue(sha256, out var entry))
            {
                string path = _registry.Archive.PathOf(sha256);
                _open[sha256] = entry = new Entry(
                    new(() => new OpenRecording(RecordingReader.Open(path, _registry.Settings.Intake)))
                );
            }

            entry.Users++;
            return entry;
        }
    }

    private void CloseUnused(int keeping)
    {
        lock (_turn)
        {
            var unused = _open
                .Where(item => item.Value.Users == 0)
                .OrderByDescending(item => item.Value.LastUsed)
                .ToList();
            foreach (var (place, (sha256, entry)) in unused.Index())
            {
                // One that failed to open is forgotten, so that it is tried again.
                bool isOpen = entry.Recording.IsValueCreated;
                if (isOpen && place < keeping && _registry.Clock.GetUtcNow() - entry.LastUsed < Idle)
                {
                    continue;
                }

                _open.Remove(sha256);
                if (isOpen)
                {
                    entry.Recording.Value.File.Dispose();
                }
            }
        }
    }

    private sealed class Entry(Lazy<OpenRecording> recording)
    {
        public Lazy<OpenRecording> Recording => recording;

        public int Users { get; set; }

        public DateTimeOffset LastUsed { get; set; }
    }
}
