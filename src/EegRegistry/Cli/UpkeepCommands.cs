using System.CommandLine;
using EegRegistry.Store;
using static EegRegistry.Cli.CommandLine;

namespace EegRegistry.Cli;

/// <summary>Commands that keep the data safe.</summary>
internal static class UpkeepCommands
{
    public static Command[] All(CommandLine cli)
    {
        var target = Option<string>(
            "--out",
            "A new folder, or an earlier backup of this registry to bring up to date.",
            "DIR",
            required: true
        );
        var source = Argument<string>("backup", "A folder that `backup` wrote.");
        var from = Option<string?>(
            "--from",
            "The SQLite registry. The default is data/registry.db in the home.",
            "FILE"
        );
        return
        [
            cli.Command(
                "backup",
                "Copy the database, the originals and the reports. It is safe while the service runs.",
                [target],
                call =>
                {
                    string folder = Path.GetFullPath(call.Get(target)!);
                    call.Registry.Audit(call.Actor, "back up");
                    int originals = new Backups(call.Registry).Write(folder, call.Cancellation);
                    call.Print(
                        new { folder, originals },
                        $"Backed up the registry and {Prose.Count(originals, "original")} to {folder}"
                    );
                }
            ),
            cli.Command("restore", "Bring a backup back, into a home whose registry is empty.", [source], call =>
            {
                var faults = new Backups(call.Registry).Restore(call.Get(source), call.Cancellation);
                call.Registry.Audit(call.Actor, "restore");
                call.Print(
                    new { faults },
                    "Restored. Settings are not part of a backup. `eegreg verify` checks the result."
                );
                faults.ForEach(call.Fail);
            }),
            cli.AsyncCommand(
                "verify",
                "Check the database, and every archived original against its hash.",
                [],
                async call =>
                {
                    var registry = call.Registry;
                    var result = await call.Terminal.Progress("Verifying", progress =>
                        Verification.Of(registry, progress, call.Cancellation)
                    );
                    call.Print(
                        result,
                        [
                            .. result.Faults,
                            .. result.Warnings,
                            $"Checked the database and {Prose.Count(result.Originals, "original")}: "
                                + $"{Prose.Count(result.Faults.Count, "fault")}.",
                        ]
                    );
                    if (result.Faults.Count > 0)
                    {
                        call.Fail($"the registry has {Prose.Count(result.Faults.Count, "fault")}.");
                    }
                }
            ),
            cli.Command(
                "copy",
                "Copy a SQLite registry, whole, into the empty PostgreSQL database that the settings name.",
                [from],
                call =>
                {
                    if (call.Home.Settings.Database.Provider != Configuration.DatabaseProvider.Postgres)
                    {
                        throw new RegistryException(
                            "Set Database:Provider to postgres and ConnectionStrings:Registry to the new database first."
                        );
                    }

                    long rows = new Backups(call.Registry).CopyFrom(
                        call.Get(from) ?? call.Home.Resolve("data/registry.db")
                    );
                    call.Registry.Audit(call.Actor, "copy from SQLite");
                    call.Print(
                        new { rows },
                        $"Copied {Prose.Count(rows, "row")}. "
                            + "The SQLite file is unchanged, and the archive and reports stay where they are."
                    );
                }
            ),
        ];
    }
}
