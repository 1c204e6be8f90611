using System.Collections.Concurrent;
using EegRegistry.Store;

namespace EegRegistry.Tests.Store;

public sealed class FoldersOnSqlite() : FolderTests(postgres: false);

public sealed class FoldersOnPostgres() : FolderTests(postgres: true);

/// <summary>The archive and the reports folder, on shares that come and go.</summary>
public abstract class FolderTests(bool postgres) : OnEachDatabase(postgres)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Nothing_is_filed_while_the_archive_is_not_mounted(bool hasOriginals)
    {
        Clinic.Set(("Archive:Path", "share/archive")).Put("patients.csv", Clinic.TwoChildren);
        (hasOriginals ? Clinic.Put("A/old.edf", TestEdf.OneChannel(31)) : Clinic).Process();
        Unmount();
        Clinic.Put("A/new.edf", TestEdf.OneChannel(32)).Put("A/drugs.csv", "drug,start\nLEV,2010\n");

        Assert.Contains("Mount its share", await Clinic.Fail("run"));
        Assert.Contains("Mount its share", await Clinic.Fail("patient", "erase", "A", "--confirm", "A"));
        Assert.Contains("Mount its share", await Clinic.Fail("backup", "--out", Clinic.PathOf("backup")));
        Assert.Equal(("waiting waiting", "done"), (Clinic.StateOf("A/new.edf"), Clinic.StateOf("A/drugs.csv")));
        Assert.Equal("folder-missing", Clinic.Status().Notes.Single().Code);
        Assert.Empty(Directory.GetFileSystemEntries(Clinic.PathOf("share")));

        Mount();
        await Clinic.Run("run");
        Assert.Equal(hasOriginals ? 2 : 1, (int)(await Clinic.Run("verify"))["originals"]);
    }

    [Fact]
    public async Task Reports_wait_for_their_folder_until_it_is_back_or_claimed()
    {
        Filed(("Reports:Path", "share/reports"));
        Unmount();
        Assert.Contains("reports folder", await Clinic.Put("B/x.edf", TestEdf.OneChannel(32)).Fail("run"));
        Assert.Empty(Directory.GetFileSystemEntries(Clinic.PathOf("share")));
        await Clinic.Run("folder", "claim", "reports");
        await Clinic.Run("run");
        Assert.Single(Clinic.Pdfs("B"), File.Exists);
    }

    [Fact]
    public async Task Another_registrys_archive_is_neither_used_nor_restored_into()
    {
        Filed();
        var other = Another();
        await other.Run("backup", "--out", other.PathOf("backup"));
        var intruder = Another().Set(("Archive:Path", Clinic.Registry.Archive.Folder));
        Assert.Contains("belongs to another registry", await intruder.Fail("restore", other.PathOf("backup")));
        Assert.Contains("belongs to another registry", await intruder.Put("x.edf", TestEdf.OneChannel(33)).Fail("run"));
    }

    [Fact]
    public async Task A_home_from_before_the_marks_gets_one_only_where_its_originals_are()
    {
        Filed(("Archive:Path", "share/archive"));
        string mark = Clinic.PathOf("share/archive/.eegreg-registry");
        File.Delete(mark);
        Clinic.Registry.Database.Execute("delete from setting where name like '%-marked'");
        Unmount();
        Directory.CreateDirectory(Clinic.PathOf("share/archive"));
        await Clinic.Fail("run");
        Assert.False(File.Exists(mark));
        Mount();
        Assert.True(File.Exists(Clinic.Ingest().PathOf(mark)));
    }

    [Fact]
    public async Task An_originals_name_is_on_the_disk_before_its_row_and_a_backups_before_its_database()
    {
        ConcurrentDictionary<string, bool> wasInTime = [];
        var clinic = Clinic;
        clinic.Count("original");
        Disk.Synced += Note;
        Filed();
        await Clinic.Run("backup", "--out", Clinic.PathOf("backup"));
        Disk.Synced -= Note;

        string shelf = Clinic.Read(db => db.Originals()).Single().Sha256[..2];
        Assert.True(wasInTime[Clinic.PathOf($"data/archive/{shelf}")]);
        Assert.True(wasInTime[Clinic.PathOf($"backup/archive/{shelf}")]);
        Assert.Contains(Path.GetDirectoryName(Clinic.Pdfs("A")[0]), wasInTime.Keys);

        void Note(string folder)
        {
            if (
                Files.IsWithin(folder, clinic.Folder)
                && Directory.GetFiles(folder).Any(path => path[^4..] is ".edf" or ".pdf")
                && !folder.Contains("inbox")
            )
            {
                wasInTime[folder] = folder.Contains("backup")
                    ? !File.Exists(clinic.PathOf("backup/registry.db"))
                    : clinic.Count("original") == 0;
            }
        }
    }

    private void Filed(params (string, string)[] settings) =>
        Clinic.Set(settings).Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", TestEdf.OneChannel(31)).Process();

    private void Unmount()
    {
        Directory.Move(Clinic.PathOf("share"), Clinic.PathOf("away"));
        Directory.CreateDirectory(Clinic.PathOf("share"));
    }

    private void Mount()
    {
        Directory.Delete(Clinic.PathOf("share"), recursive: true);
        Directory.Move(Clinic.PathOf("away"), Clinic.PathOf("share"));
    }
}
