codb(1)

# NAME

codb - convert and normalise terms with binders

# SYNOPSIS

*codb* [_COMMAND_] [_OPTIONS_] [_FILE_...]

# DESCRIPTION

*codb* reduces terms to normal form, converts them between notations, and compares them. The terms are of
the lambda calculus, or of a language that you define in a file called a _description_.

It reads files, folders, *-e* _TEXT_ or standard input, and writes one line for each term, in order.
Alpha-equivalent terms print the same bytes. A term that fails leaves the line "-- no result: REASON",
and the others still run. If *codb* reads such a line, it reports that failure again.

An input is a sequence of _items_: terms such as "\\x y. x", definitions "name = term", assertions "a == b" and
"a != b", and imports. An item ends at ";" or at the end of its line; to continue it, indent the next line.

# COMMANDS

*nf*
	Normalise each term. This is the default.

*convert*
	Write each term in another notation (see *--to*), with no reduction.

*subst* *-s* 'x := _TERM_'...
	Substitute for free variables, all at once and without capture. No beta-redex is reduced.

*execute* _PROGRAM_
	Apply a closed lambda term to standard input, and write its result, by Tromp's convention for binary
	lambda calculus: both are lazy lists of bytes. What follows the term in a .blc8 file starts the input.
	By default there is no limit on steps or output.

*diff* _A_ _B_
	Pair the terms of two files or folders in order, and compare them.

*check*
	Judge the assertions: a == b, a != b, chains of steps such as a -> b ->> c, and the .lc files of Elsa.

*trace*
	Show each step, with the redex in braces and the rule named.

*unify*
	Solve equations "a == b", joined by "and", for unknowns such as "?m[x]".
	Nothing is reduced, unless *--up-to* is beta or eta; then "?f x" is read as "?f[x]".

*derive*
	Derive goals such as "of(e, ?t)" from the inference rules of the description in *--syntax*.

*confluence*
	Say whether the rules of each description, or TRS, HRS or ARI file, are confluent: yes, no or maybe.

*generate*
	Print random closed terms, or all the terms of a size, one on a line. With *-e*, print answers to a goal.

*falsify*
	Look for a counterexample to each property of each description, and shrink it. The status is 1 if there is one, and 3 if a
	property has no case at all.

*type*
	Give each lambda term's principal simple type.

*info*
	Give each term's size, depth, free variables and use of variables.

*draw*
	Draw the co-de-Bruijn graph, the syntax tree or all reductions as SVG, by Graphviz.

*repl*
	Start a prompt. Type :help there.

# OPTIONS

*-e*, *--expr* _TEXT_
	Read _TEXT_ as if it were a file. Repeatable.

*--from* _FORM_
	The notation of the input: named (default); index or level, which are de Bruijn's; codb, which is
	co-de-Bruijn; blc or blc8, binary lambda calculus as text or as bytes; sexp, haskell or tree, which are
	S-expressions, Haskell's show and nested JSON arrays; json, which is codb's records; or _FILE_.syn, a file of
	notations. For files that end in .blc, .blc8, .json or .jsonl, the ending gives the default.

*--ext* _ENDING_
	A folder stands for its files with this ending, such as .uplc. Repeatable.

*--to* _FORM_
	The notation of the output: named (default), index, level, codb, blc, blc8, paper, maps, ordered, adbmal,
	shifts, ski, latex, hash, sexp, haskell or tree; or _FILE_.syn. For *draw*: svg or dot.

*--indices*
	In sexp, haskell and tree, write de Bruijn indices, and no names for binders.

*--tree*, *--steps*, *--max-terms* _N_
	For *draw*: the plain syntax tree; or the graph of all reductions, cut at _N_ terms (default 50).

*--sheet*
	For *draw*: write all pictures as one document, as is done for a file that ends in .svg.

*--json*
	Write one JSON object for each result.

*--syntax* _FILE_
	Terms are in the syntax that _FILE_ describes, and are rewritten by its rules. A rule may have
	arithmetic and conditions, as in "rule pos: sign(num(n)) ~> num(1) if n > 0". Only the last
	*--syntax* counts; a description can include another with 'import "FILE"', and set its default
	strategy with "strategy NAME".

*--load* _FILE_, *--prelude*
	Start with the definitions of _FILE_, or with the built-in ones.

*--strategy* _NAME_
	auto (default), hereditary or lazy; or step by step: normal, applicative, head, name or value.

*--depth* _N_
	For *nf*: print the Böhm tree, to _N_ levels of arguments. The term needs no normal form.

*--eta*
	Also contract eta-redexes.

*-s*, *--set* 'x := _TERM_'
	For *subst*: replace the free variable x. Repeatable.

*--bits*
	For *execute*: the lists are of bits, which are read and written as the characters 0 and 1.

*--up-to* alpha|beta|eta|boehm, *--junit* _FILE_
	For *diff* and *check*: when terms are equal (default beta); and where to write a JUnit report.
	With "-" the report is printed in place of the verdicts. It overwrites only an empty file or an XML one.

*--each* _FOLDER_
	For *check*: mark students' answers. The assertions are judged once with the definitions of each file of
	_FOLDER_, and each file gets a line. By default an assertion then has 10^7 steps and 10 seconds. An assertion
	_START_ *->> ?* asks for a chain of single steps from _START_ to a normal form. An answer fails if it is
	a symbolic or hard link, or imports a file that neither the assertions nor *--load* bring in.

*--csv*
	For *check --each*: print a row for each file, with a 1 or a 0 for each assertion.

*--description*
	For *convert --to latex*: typeset the grammar and the rules of *--syntax*, in its notations.

*--arrows*
	For *trace --to latex*: write one align\* environment, with an arrow for each step. It is the default for a description
	with notations.

*--next*
	For *trace*: list every single step that each term can take, with its rule, its redex and its result, and go no further.

*--fair*, *--solutions* _N_, *--distinct*, *--proof*
	For *derive*: search by iterative deepening, which finds a derivation if there is one; print up to _N_ answers, where 0 is
	all; print each answer once; show the derivation, or for a goal that fails the partial one, which with *--to latex* is for
	the package ebproof. It also takes *--junit*, with a test for each goal.

*--count* _N_, *--size* _N_, *--seed* _N_
	For *generate*: print _N_ terms (default 100), of at most _N_ nodes (default 30), from this seed (default 1).
	For *falsify*: try _N_ cases of each property (default 10000), whose terms have at most _N_ nodes.

*--time* _SECONDS_, *--property* _NAME_
	For *falsify*: go on for so long with each property, in place of a count; try only that property. With *--proof*, it shows
	why the premises hold of a counterexample, and where the conclusion fails. *--junit* reports each property as a test.

*--all*, *--normalising*, *--typed*, *--sort* _SORT_
	For *generate*: print every term of exactly that size; only terms with a redex and a normal form; only lambda terms
	with a simple type; terms of _SORT_, and not of the last sort that is declared.

*--against* _COMMAND_
	For *falsify*: test your own normaliser. The shell command gets terms on standard input, one on a line, in the form of
	*--to*, and prints a normal form for each, in the form of *--from*. The terms of each _FILE_ are tried first.
	A wrong answer, a crash, a missing line or silence for *--timeout* seconds (default 5) is a failure, and is shrunk.

*--definitions*
	For *diff*: also compare definitions, paired by name. This is the default for two files that have
	definitions and no term.

*--align*
	For *diff*: pair equal terms first, in order, so that one inserted term is one difference.

*--golden*
	For *diff*: normalise only _A_, and take _B_ as it is written. A stored line that says that the term
	loops matches a term that provably loops.

*--stored-as* _FORM_
	For *diff*: _B_ is in the form named, index, level, codb, blc, sexp, haskell, tree or hash, or in the
	notations of _FILE_.syn, whatever _A_ is in. A file
	that ends in .hash is read as hashes without this option.

*-p* _FILE_
	For *confluence*: the same as _FILE_. This is how Dedukti passes its file.

*--terminating*, *--pairs*, *--coco*
	For *confluence*: take it as given that every reduction ends; list the critical pairs; answer YES,
	NO or MAYBE for one system, with status 0.

*--numerals* church|scott
	Which numerals digits stand for, in the input and in what *--fold* and *--values* print. The prelude's
	arithmetic follows it.

*--closed*
	A free name is an error.

*--letters*
	Each letter is a variable, as in "λxy.yx"; in index and level, each digit is.

*--base* 0|1
	Where indices and levels start. The default is 0.

*--unicode*, *--fold*
	Print λ; print known definitions and numerals by name.

*--values*
	Print Church and Scott numerals and lists as data, such as [1, 2].

*--no-nodes*
	Leave the table of nodes out of JSON records.

*--keep-names*, *--no-keep-names*
	Keep your names for bound variables, where that captures nothing. It is on in *trace* and *repl*.

*--max-steps* _N_, *--max-memory* _SIZE_, *--max-output* _SIZE_, *--timeout* _SECONDS_
	Limits for each term; 0 lifts one. *--help* gives the defaults. Without *--max-memory*, all
	threads together also keep within a container's memory limit.

*--lines*
	Each line is one item, answered and flushed at once.

*-j*, *--jobs* _N_
	Worker threads. The default is all cores.

*--out-dir* _DIR_
	Write one file for each input, whole or not at all.

*--stats*
	Give each term's engine, steps, time and memory on standard error.

*-h*, *--help*, *--version*
	Show a command's options and examples, or the version.

# EXIT STATUS

*0*
	Done. For *diff* and *check*, everything holds.

*1*
	Terms differ, an assertion fails, or the answer is no.

*2*
	Bad input, bad usage, or a failed read or write.

*3*
	No answer: a limit was reached, the term is proved to loop, or the question is undecided.

Where several apply, 2 wins over 1, and 1 over 3.

# ENVIRONMENT

*CODB_NATIVE*
	If it is *off*, no machine code is generated, and the interpreter does all the work.

*NO_COLOR*
	If it is set and not empty, there is no colour even at a terminal.

*XDG_STATE_HOME*
	The prompt keeps its history in codb/history below this, or below ~/.local/state.

# EXAMPLES

```
	codb --prelude --fold -e 'mul 6 7'
	codb convert --to index -e '\\x y z. x z (y z)'
	codb check --up-to eta -e '\\x. f x == f'
```

# SEE ALSO

The full manual and the samples are installed in share/doc/codb. Start with the guides there,
docs/your-terms.md and docs/your-language.md.

Conor McBride, "Everybody's Got To Be Somewhere", MSFP 2018.
