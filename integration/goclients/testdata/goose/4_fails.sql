-- +goose Up
CREATE TABLE half_done (id int);
INSERT INTO tickets (project, title) VALUES (1, 'CRASH');
