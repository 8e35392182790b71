-- +goose Up
UPDATE tickets SET title = 'Untitled' WHERE title IS NULL;
ALTER TABLE tickets ALTER title TYPE text, ALTER title SET NOT NULL,
  ADD CONSTRAINT in_project FOREIGN KEY (project) REFERENCES projects ON DELETE CASCADE;
CREATE VIEW open_tickets AS SELECT name, title FROM tickets JOIN projects ON projects.id = project WHERE state = 'open';

-- +goose Down
DROP VIEW open_tickets;
ALTER TABLE tickets DROP CONSTRAINT in_project, ALTER title DROP NOT NULL;
