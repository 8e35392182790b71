-- +goose Up
CREATE TYPE state AS ENUM ('open', 'closed');
CREATE TABLE projects (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text NOT NULL UNIQUE);
CREATE TABLE tickets (id serial PRIMARY KEY, project bigint NOT NULL, title varchar(40), state state NOT NULL DEFAULT 'open');
INSERT INTO projects (name) VALUES ('first');
INSERT INTO tickets (project, title) VALUES (1, 'Crash'), (1, NULL);

-- +goose Down
DROP TABLE tickets, projects;
DROP TYPE state;
