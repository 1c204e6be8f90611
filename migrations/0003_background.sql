-- The cleaned background of algorithm version 2. Its figures for a whole recording, and for each channel, are in measure.

-- The whole head in each state. Powers are in uV squared.
create table background (
    analysis_id bigint not null references analysis (id) on delete cascade,
    state text not null,
    clean_minutes double precision not null,
    cleaned_index double precision not null,
    slow_power double precision not null,
    slowing_ratio double precision not null,
    slow_asymmetry double precision,
    posterior_rhythm_hz double precision,
    discharges_per_minute double precision not null,
    primary key (analysis_id, state)
) $clustered$;

-- A night has thousands of these and no answer reads them, so they stay out of analysis.result.
create table background_events (
    analysis_id bigint primary key references analysis (id) on delete cascade,
    events $bytes$ not null -- gzipped JSON: the states, the masked stretches and the candidate discharges
);

-- Null for a child without a cleaned background. Little-endian 32-bit floats: what the ranking reads, then each visit.
alter table peer_summary add column background $bytes$;

-- Verdicts now need a second witness, so every summary, PDF and FHIR resource is owed again.
update patient set revision = revision + 1;

-- What is the background of each EEG that counts, in each state, under the active profile?
create view v_background as
select p.code as patient_id, r.id as recording_id, r.start, a.montage, b.state, b.clean_minutes, b.cleaned_index,
    b.slow_power, b.slowing_ratio, b.slow_asymmetry, b.posterior_rhythm_hz, b.discharges_per_minute
from recording r
join patient p on p.id = r.patient_id
join analysis a on a.recording_id = r.id and a.inputs_hash = r.inputs_hash
join profile f on f.id = a.profile_id and f.role = 'active'
join background b on b.analysis_id = a.id
where r.excluded_reason is null;
