create trigger audit_no_update before update on audit
begin
    select raise(abort, 'The audit log is append-only.');
end;

create trigger audit_no_delete before delete on audit
begin
    select raise(abort, 'The audit log is append-only.');
end;
