-- Surgery, diets, stimulators and steroid courses. Like medication, they are derived from source_row and correction.
create table treatment (
    patient_id bigint not null references patient (id) on delete cascade,
    position integer not null,
    name text not null,
    start_date text not null,
    end_date text,
    comment text,
    primary key (patient_id, position)
);

-- Which treatments other than drugs did each patient have?
create view v_treatment as
select p.code as patient_id, t.name as treatment, t.start_date, t.end_date, t.comment
from treatment t
join patient p on p.id = t.patient_id;
