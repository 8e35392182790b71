package builtin

import (
	"path"
	"slices"
	"strings"
)

// absentFunctions are patterns for the functions of PostgreSQL's that have no overload here.
var absentFunctions = strings.Fields(`
	ts_* tsvector_* tsquery_* *_tsvector *to_tsquery setweight strip numnode querytree get_current_ts_config
	int4range int8range numrange daterange tsrange tstzrange *multirange range_* isempty lower_in[cf] upper_in[cf]
	point line lseg box path polygon circle area center diameter radius npoints height width slope bound_box
	xml* xpath* *_to_xml* lo_* loread lowrite macaddr* money cash_* acl* makeaclitem brin_* gin_*
	pg_* txid_* has_*_privilege row_security_active mxid_age current_query to_ascii convert jsonb_path_*_tz
	inet_client_* inet_server_* oidvectortypes to_regoper*`)

// absentOperators belong to full-text search, ranges and geometry.
var absentOperators = strings.Fields(`@@@ !! <-> -|- &< &> <<| |>> &<| |&> ## @-@ <^ >^ ?# ?- ?-| ?|| ~=`)

// Lacks reports whether name is a function or an operator that PostgreSQL has
// and WarpSQL does not, so that calling it is unsupported and not a mistake.
func Lacks(name string) bool {
	if Functions(name) != nil || Operators(name) != nil {
		return false
	}
	return slices.Contains(absentOperators, name) || slices.ContainsFunc(absentFunctions, func(pattern string) bool {
		matched, _ := path.Match(pattern, name) // The patterns are well formed.
		return matched
	})
}
