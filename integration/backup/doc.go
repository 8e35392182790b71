// Package backup tests backups of real processes under load.
package backup
