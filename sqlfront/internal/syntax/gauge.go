package syntax

// level is what has accumulated inside one open bracket.
type level struct {
	enclosing int  // the depth at which the bracket opened
	clauses   int  // joins and set operations, which no comma ends
	chain     int  // tokens since the last separator of a flat list
	readings  int  // how often the parser may read a token here
	between   bool // the next AND belongs to a BETWEEN
	tables    bool // a comma may join tables
	isCase    bool
}

// depthGauge keeps upper bounds on the depth of the tree at the current token,
// and on the work of parsing up to it.
type depthGauge struct {
	level
	outer []level
	work  int

	nestsLogic bool

	// What came just before the current token.
	parentheses                             int
	afterDot, afterAmbiguous, mayOpenTables bool
}

func (g *depthGauge) depth() int { return g.enclosing + g.clauses + g.chain }

func (g *depthGauge) add(token string) {
	if token[0] <= ' ' {
		return
	}
	var buffer [len("straight_join")]byte
	word := buffer[:0]
	if len(token) <= len(buffer) && (!g.afterDot || !isWordByte(token[0])) {
		for _, c := range []byte(token) {
			word = append(word, lower(c))
		}
	}
	g.measureDepth(string(word))
	g.measureWork(string(word))
	g.afterDot = token == "."
	g.mayOpenTables = g.tables && string(word) != "in" && string(word) != "array"
}

func (g *depthGauge) measureDepth(word string) {
	switch word {
	case "(", "[", "case":
		g.chain++
		g.outer = append(g.outer, g.level)
		g.level = level{enclosing: g.depth(), readings: g.readings, tables: g.mayOpenTables, isCase: word == "case"}
	case ")", "]":
		for g.isCase { // "case" was a column label
			g.close()
		}
		g.close()
	case "end":
		if g.isCase {
			g.close()
		}
	case ";":
		g.level, g.outer = level{readings: 1}, g.outer[:0]
	case "from", "update", "using":
		g.tables = true
		g.chain++
	case "values":
		g.tables = g.tables && g.parentheses == 0
	case ",":
		g.separate(g.tables)
	case "or":
		g.separate(g.nestsLogic)
	case "when":
		g.separate(false)
	case "between":
		g.between = true
		g.chain++
	case "and":
		if !g.between {
			g.separate(g.nestsLogic)
		}
		g.between = false
	case "join", "straight_join", "union", "intersect", "except":
		g.separate(true)
	default:
		g.chain++
	}
}

// separate begins the next item of a list, which is one level deeper if the list nests.
func (g *depthGauge) separate(nests bool) {
	if g.chain = 0; nests {
		g.clauses++
	}
}

func (g *depthGauge) measureWork(word string) {
	switch word {
	case "(":
		if g.afterAmbiguous {
			g.readings *= 2
		}
	case "select", "values", "with", "table":
		// Each of the parentheses just opened may be tried as the query's own.
		for i := 1; i < g.parentheses; i++ {
			g.outer[len(g.outer)-g.parentheses+i].readings *= i
		}
		g.readings *= max(1, g.parentheses)
	}
	g.work += g.readings
	g.afterAmbiguous = word == "substring" || word == "overlay" || word == "json_object" || word == "json_array"
	if g.parentheses++; word != "(" {
		g.parentheses = 0
	}
}

func (g *depthGauge) close() {
	if last := len(g.outer) - 1; last >= 0 {
		g.level, g.outer = g.outer[last], g.outer[:last]
	}
}
