-- +goose NO TRANSACTION
-- +goose Up
CREATE UNIQUE INDEX CONCURRENTLY one_title ON tickets (project, lower(title));

-- +goose Down
DROP INDEX CONCURRENTLY one_title;
