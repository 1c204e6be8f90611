using CsCheck;
using EegRegistry.Demo;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.States;

namespace EegRegistry.Tests.Signals;

public class DischargeTests
{
    private static readonly Gen<Waveform> Waveforms = Gen.Select(
        Gen.Int[300, 500],
        Seeded.AnyOf(-1, 1),
        Gen.Int[40, 90],
        Gen.Int[140, 220],
        (height, sign, spike, wave) => new Waveform(sign * height, spike / 1000.0, wave / 1000.0)
    );

    private static readonly Gen<Source> Sources = Gen.Select(
        Seeded.AnyOf("Fz", "F3", "F4", "F7", "T8", "C3", "P4", "P7"),
        Gen.Int[6, 11],
        (name, reach) => Source.Under(name, reach / 10.0)
    );

    [Fact]
    public void Spike_wave_of_any_frequency_height_polarity_and_field_is_found_at_its_times() =>
        Gen.Select(Waveforms, Sources, Gen.Int[15, 40], Gen.Int[0, 999])
            .ForAll(30, input =>
            {
                var (waveform, source, tenthsOfHz, seed) = input;
                var edf = Scene.AtRest(seed);
                var starts = edf.Plant(seed)
                    .SpikeWave(source, waveform, Math.Min(tenthsOfHz / 10.0, 0.92 / waveform.Seconds), share: 0.2);
                var found = edf.Analyse().Events.Discharges;
                int onSpikes = found.Count(discharge =>
                    starts.Exists(start => Math.Abs(discharge.Seconds - start - waveform.SpikeSeconds) < 0.1)
                );
                Assert.True(
                    onSpikes >= 0.7 * starts.Count && found.Count <= 1.1 * starts.Count,
                    $"{onSpikes} of {starts.Count}, {found.Count} in all"
                );
            });

    [Theory]
    [InlineData("T7", 1)]
    [InlineData("P4", 1)]
    [InlineData("F4", 3)]
    public void Single_discharges_count_once_each_in_the_channels_of_their_place(string electrode, int spikes)
    {
        var edf = Scene.AtRest();
        edf.Plant()
            .Complexes(
                Source.Under(electrode, 0.7),
                new Waveform(-300, 0.05, Spikes: spikes),
                [5, 13.3, 24.1, 29.9, 41, 52.6]
            );
        var found = edf.Analyse().Events.Discharges;
        Assert.InRange(found.Count, 5, 6);
        Assert.All(found, discharge => Assert.Contains(electrode, Scalp.ElectrodesOf(discharge.Channels[0])));
    }

    [Theory]
    [InlineData(BrainState.EyesOpen, 12)]
    [InlineData(BrainState.EyesClosed, 2)]
    [InlineData(BrainState.Asleep, 5)]
    [InlineData(BrainState.Hyperventilation, 7)]
    public void Blinks_alpha_and_healthy_slow_waves_are_no_discharges(BrainState state, double age) =>
        Assert.Empty(Scene.Of(3, 120, age, new Phase(0, state)).Analyse().Events.Discharges);

    [Fact]
    public void A_heartbeat_and_a_popping_electrode_are_no_discharges()
    {
        var edf = Scene.AtRest();
        for (double beat = 0.5; beat < 59; beat += 0.6)
        {
            edf.Plant().Add(Source.Under("T7", 1).GainAt, beat, 0.07, t => 150 * (1 - Math.Abs((t / 0.035) - 1)));
        }

        edf.Plant().Complexes(Source.Under("C4", 0.01), new Waveform(-300), [7, 19, 33, 46, 55]);
        Assert.Empty(edf.Analyse().Events.Discharges);
    }
}
