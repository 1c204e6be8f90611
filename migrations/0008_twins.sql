-- What a recording's twin in another format is looked up by: the hours that it covers, and the shape of its signal.
create table recording_key (
    term text not null,
    is_edf boolean not null,
    recording_id bigint not null references recording (id) on delete cascade,
    primary key (term, is_edf, recording_id)
);
create index recording_key_recording on recording_key (recording_id);

-- Two recordings with the same samples, of which one counts. Each pair is here both ways round.
create table recording_twin (
    recording_id bigint not null references recording (id) on delete cascade,
    twin_id bigint not null references recording (id) on delete cascade,
    primary key (recording_id, twin_id)
);
create index recording_twin_twin on recording_twin (twin_id);
