"""Text that is easily misread is read as meant, or gets advice that fits."""

from harness import Case, main


class Reading(Case):
    def reads(self, text, output, *args):
        with self.subTest(text):
            done = self.codb(*args, stdin=text, status=None)
            self.assertEqual((done.stdout, done.stderr, done.returncode), (output + "\n", "", 0))

    def says(self, text, words, *args):
        """There is one message, and it has these words."""
        with self.subTest(text):
            stderr = self.codb(*args, stdin=text, status=None).stderr
            messages = [line for line in stderr.splitlines() if not line.startswith((" ", "codb: "))]
            self.assertEqual(len(messages), 1, stderr)
            self.assertIn(words, messages[0])

    def test_scheme_forms_on_one_line(self):
        for text, output in [
            ("(define I (lambda (x) x)) (I y) (I z) w ; a remark.\n(I a) (define K I) (K b)", "y\nz\nw\na\nb"),
            ("(define (k x) (f x) (g x)) (k\n a) (k b)", "f a (g a)\nf b (g b)"),
            ("(f a)\n  (g b)", "f a\ng b"),
            ("(f a) " * 20000, "\n".join(["f a"] * 20000)),
            ("(\\x. x) y\nf (g x)\n(f a) (g b) == c", "y\nf (g x)"),
        ]:
            self.write("a.scm", text)
            self.reads("", output, "a.scm")
        self.reads("(define I (lambda (x) x)) (I y) (I z)\n(f a) (g b)", "y\nz\nf a (g b)")

    def test_leans_let(self):
        self.reads("fun u => let a := u; let b := a; b b\nx", "\\a. a a\nx")
        self.reads("(let v : Nat := u; v) a", "u a")
        self.reads("let f := fun u => let v := u; v\nf a", "a")
        self.reads("f = let a := let b := p; b; a\nf", "p")
        self.reads("def f (u) :=\n  let v := u\n  let w := g v\n     z\n  w v\nf a", "g a z a")
        self.says("fun u => let v := u; v +\ny", "no infix operators")

    def test_a_let_with_an_in_is_not_leans(self):
        self.reads("\\u. let v := f\n u in v", "\\a. f a")
        self.reads("let a := p; a; a", "p\np")
        self.says("f = let a := u\ng = x\ng", "this 'let' has no 'in'")
        self.reads("f = let a := u\n b := a\n in b\nf", "u", "repl")

    def test_fences(self):
        for fence in ("~~~~~ lambda", "~~~{.lambda .numberLines}", '```lambda title="a b"', "````c#"):
            self.reads(f"{fence}\nx\n{fence[:3]}", "x")
        self.reads("~~~latex\n\\lambda x.x\n~~~\n~~~latex\ny\n~~~", "\\a. a\ny")
        self.reads("$f\n~~~ x\n$", "f x")

    def test_other_signs_define_nothing(self):
        for text in ("id != \\x. x\nid a", "I ≠ \\x. x\nJ = I I\nJ", "k x y == x\nk a b", "id -> \\x. x\nid a"):
            self.says(text, "line 1 is an assertion, which defines nothing")
        self.says("id ::= \\x. x\nid a", "line 1 is a type signature")
        self.says("id != \\x. x\nid a != a", "defines nothing", "check")
        terms = "f a\n" * 2000
        self.says(terms + "id != \\x. x\n" + terms + "id a\n" + terms + "id b\n", "line 2001 is", "-j", "2")
        self.reads("x != y\ncons a b != cons b a\nk :: a -> a\ncons x k", "cons x k")

    def test_mutual_recursion(self):
        self.says("a n = b n\nb n = c n\nc n = a n\na", "'a', 'b' and 'c' call each other")
        self.says("xs = cons 1 ys\nys = cons 2 xs\nxs", "mutually recursive")
        self.says("let a n = b n; b n = c n; c n = a n in a", "'a', 'b' and 'c' call each other")
        self.says("\\z. let i x = x; a n = i b; b n = (let c = a in c) in a", "'a' and 'b' call each other")

    def test_a_use_too_early_is_not_mutual(self):
        self.says("a = b z\nb = y\na", "move the definition up")
        self.says("let a = b z; b x = x in a", "move the binding up")
        self.reads("let t = x; x = y; y = t in x y", "y x")

    def test_a_numeral_joined_to_letters(self):
        self.says("2x", "if '2 x' is meant")
        self.says("succ0", "if 'succ 0' is meant", "--prelude")
        for text in ("0xFF", "1_000", "1e3"):
            self.says(text, "only decimal digits")
        self.reads("\\2x. 2x x1 2'", "\\a. a x1 2'")

    def test_a_stray_dot(self):
        for text in ("\\p.q.p", "λx.y.z.x", "\\p . q . p", "(\\p. q r. p) a"):
            self.says(text, "each dot needs a lambda")
        for text in ("x. x", "(x.x) a"):
            self.says(text, "need a lambda")
        for text in ("\\x. f . g", "\\f g. f.g", "f.g"):
            self.says(text, "for 'f . g'")
        self.says("\\x. x.", "no full stop")
        self.says("1.5", "whole number")

    def test_commands_of_other_prompts(self):
        for text in (":load std", "x\n:l a.lam\ny", 'require "std"'):
            self.says(text, 'import "FILE"')
        self.assertIn(":load FILE", self.codb("repl", stdin=":import std").stderr)
        self.says(":t x", "codb type")
        self.says(":set prompt", "codb repl")


class CommandWords(Case):
    def test_a_word_that_is_no_file(self):
        for word, command in [("normalise", "nf"), ("eval", "nf"), ("reduce", "nf"), ("chekc", "check"),
                              ("Check", "check"), ("conv", "convert"), ("compare", "diff"), ("tpye", "type")]:
            self.assertIn(f"'codb {command}'", self.codb("--prelude", word, "-e", "x", status=2).stderr)

    def test_files_stay_files(self):
        self.write("eval", "x")
        self.assertEqual(self.codb("eval").stderr, "")
        self.assertEqual(self.codb("-e", "reduce").stderr, "")
        self.assertNotIn("did you mean", self.codb("missing", status=2).stderr)


class OtherTools(Case):
    def test_a_function_and_a_variable_with_one_name(self):
        system = ("(FUN A : t -> t -> t  L : t -> (t -> t) -> t  c : t  k : t) (VAR A : t  L : t)\n"
                  "(RULES k -> L(c,\\L.L(L,\\A.A(A,L))))")
        self.write("s.trs", system)
        self.assertEqual(self.out("--syntax", "s.trs", "-e", "k"), "L(c, a. L(a, b. A(b, a)))\n")
        same_arity = "(FUN a : o) (VAR a : o) (RULES a -> a)"
        self.assertIn("cannot tell them apart", self.codb("confluence", stdin=same_arity, status=2).stderr)

    def test_sections_for_each_rule_in_a_file_after_p(self):
        self.write("s.trs", "(FUN f : o -> o) (FUN a : o) (VAR x : o) (RULES f(x) -> a )\n"
                            "(FUN b : o) (VAR x : o) (RULES f(x) -> b )\n")
        self.assertEqual(self.out("confluence", "--coco", "-p", "s.trs").split("\n")[0], "NO")

    def test_unreadable_text_gets_no_answer(self):
        self.assertRegex(self.codb("confluence", "--coco", stdin="(RULES", status=2).stdout, "^-- no result")


main()
