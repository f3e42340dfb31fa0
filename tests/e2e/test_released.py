"""What was made for release 1.0.0 still works."""
from support import BUILD, ROOT, SDL, TRACES, Case, lit_dots

RELEASED = ROOT / "tests" / "e2e" / "released"
COMPILE = ("cc", "-std=c11", "-Wall", "-Werror", f"-I{RELEASED}", RELEASED / "program.c")


class Released(Case):
    def test_a_program_links_to_the_shared_libraries(self):
        self.shell(*COMPILE, f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-l:libpanelscope-preview.so.1",
                   "-l:libpanelscope.so.1")
        self.shell("./a.out")

    def test_a_program_links_statically_with_no_further_library(self):
        self.shell(*COMPILE, BUILD / "libpanelscope-preview.a", BUILD / "libpanelscope.a", "-lcjson", "-lm", "-pthread",
                   *(["-lSDL2"] if SDL == "1" else []))
        self.shell("./a.out")

    def test_module_files_draw_what_the_built_in_modules_do(self):
        for module in ("lg12864b", "lm3097", "hd44780-16x2"):
            with self.subTest(module):
                self.replay(TRACES / f"{module}.sr", "--dots", "now.png", module=module)
                self.replay(TRACES / f"{module}.sr", "--dots", "then.png", module=RELEASED / f"{module}.json")
                self.assertTrue(lit_dots(self.scratch / "now.png"))
                self.assertEqual(lit_dots(self.scratch / "then.png"), lit_dots(self.scratch / "now.png"))
