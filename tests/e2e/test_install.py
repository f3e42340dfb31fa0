"""Installing and packaging, always into a scratch folder."""
import os
import re
import shutil
import subprocess
import sys
import unittest
import zipfile
from pathlib import Path

from support import BUILD, EXAMPLES, HEADLESS, ROOT, SDL, TRACES, Case
from test_library import exported_prefixes

QUICKLY = (f"-j{os.cpu_count()}", "CFLAGS=-O0")
IS_CHECKOUT = subprocess.run(["git", "ls-files", "--error-unmatch", "Makefile"], cwd=ROOT,
                             capture_output=True).returncode == 0


class Packages(Case):
    def make_here(self, *arguments):
        """Packs what is already built, whatever flags it was built with."""
        flags = re.sub(r"(^| )(-j\d*|--jobserver\S*)", "", os.getenv("MAKEFLAGS", ""))
        self.shell("make", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", f"SDL={SDL}", *arguments,
                   env={**HEADLESS, "MAKEFLAGS": flags})

    def assert_replays(self, prefix):
        done = self.shell(prefix / "bin" / "panelscope", "replay", prefix / "share/panelscope/traces/lm3097.sr",
                          "--module", "lm3097", "--png", "screen.png")
        self.assertTrue(done.stdout.startswith("PASS"))

    def version(self):
        return self.panelscope("--version").stdout.split()[1]

    def assert_python_works(self, prefix):
        package, = prefix.glob("lib/python3*/*-packages/panelscope")
        self.assertTrue((package / "py.typed").exists())
        script = "from panelscope import *; Preview(Panel('lm3097', 'spi4')); print(open('/proc/self/maps').read())"
        done = self.shell(sys.executable, "-c", script, env={**HEADLESS, "PYTHONPATH": str(package.parent)})
        loaded = re.findall(r"/\S*libpanelscope\S*", done.stdout)
        self.assertEqual({Path(path).is_relative_to(prefix) for path in loaded}, {True})

    def assert_links_lead_somewhere(self, manual):
        links = [(page, link) for page in manual.rglob("*.md")
                 for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())]
        self.assertGreater(len(links), 20)
        self.assertEqual([(page.name, link) for page, link in links if not (page.parent / link).exists()], [])

    def test_a_private_prefix_needs_no_library_path_and_uninstall_leaves_nothing(self):
        prefix = self.scratch / "prefix"
        manual = prefix / "share/doc/panelscope"
        self.make_here("install-main", f"PREFIX={prefix}")
        env = {**HEADLESS, "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig"}
        env.pop("LD_LIBRARY_PATH", None)
        for package, sources in (("panelscope", "unit-test/oled_test.c"), ("panelscope-preview", "preview/*.c")):
            flags = self.shell("pkg-config", "--cflags", "--libs", package, env=env).stdout.split()
            self.shell("cc", *(manual / "examples").glob(sources), *flags)
            self.shell("./a.out", env=env)
        self.assert_python_works(prefix)
        self.assert_links_lead_somewhere(manual)
        self.make_here("uninstall", f"PREFIX={prefix}")
        self.assertEqual([path for path in prefix.rglob("*") if not path.is_dir()], [])

    def test_cmake_finds_the_package_in_a_prefix_that_was_moved(self):
        self.make_here("install-main", f"PREFIX={self.scratch}/first")
        prefix = (self.scratch / "first").rename(self.scratch / "moved")
        project = self.scratch / "project"
        shutil.copytree(prefix / "share/doc/panelscope/examples/unit-test", project)
        with open(project / "CMakeLists.txt", "a") as lists:
            print(f'add_executable(ball "{EXAMPLES}/preview/desktop.c" "{EXAMPLES}/preview/glcd.c")',
                  "target_link_libraries(ball Panelscope::preview)", "add_test(NAME ball COMMAND ball)",
                  "find_package(Panelscope 2 QUIET)", 'message(STATUS "version 2: ${Panelscope_FOUND}")',
                  sep="\n", file=lists)
        done = self.shell("cmake", "-S", project, "-B", "made", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertIn("version 2: 0", done.stdout)
        self.shell("cmake", "--build", "made")
        self.assertIn("0 tests failed out of 2", self.shell("ctest", cwd=self.scratch / "made").stdout)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
    def test_the_deb_installs_and_replays(self):
        self.make_here("run-deb")
        root = self.scratch / "root"
        (root / "var/lib/dpkg").mkdir(parents=True)
        self.shell("dpkg", f"--root={root}", "--log=log", "--force-not-root,depends,bad-path", "--install",
                   *BUILD.glob(f"panelscope*_{self.version()}_*.deb"))
        self.assert_replays(root / "usr")
        self.assert_python_works(root / "usr")
        self.assertTrue((root / "usr/share/doc/panelscope/library.md").exists())
        self.assertNotIn("rpath", next(root.rglob("panelscope.pc")).read_text())
        self.shell("dpkg", f"--root={root}", "--log=log", "--force-not-root,depends,bad-path,script-chrootless",
                   "--purge", "panelscope")
        self.assertFalse((root / "usr/lib/python3").exists())

    @unittest.skipUnless(IS_CHECKOUT, "not a git checkout")
    def test_a_fresh_clone_installs_and_replays(self):
        self.shell("git", "clone", "--quiet", ROOT, "clone")
        self.shell("make", "-C", "clone", *QUICKLY, f"SDL={SDL}", "install", f"DESTDIR={self.scratch}/stage")
        shutil.rmtree(self.scratch / "clone")
        self.assert_replays(self.scratch / "stage/usr/local")

    def test_the_source_archive_builds_without_sdl_and_with_lto(self):
        self.make_here("dist")
        name = f"panelscope-{self.version()}"
        self.shell("tar", "xf", BUILD / f"{name}.tar.gz")
        self.shell("make", "-C", name, *QUICKLY, "CFLAGS=-O0 -flto", "SDL=0", "AVR=0", "install-main",
                   f"PREFIX={self.scratch}/usr")
        self.assert_replays(self.scratch / "usr")
        self.assertEqual(exported_prefixes(self, "usr/lib/libpanelscope.a"), {"ps_"})
        self.shell("cc", "-Iusr/include", EXAMPLES / "unit-test/oled_test.c", "usr/lib/libpanelscope.a",
                   "-lcjson", "-lm")
        self.shell("./a.out")
        self.assertNotIn("SDL", self.shell("readelf", "-d", "usr/bin/panelscope").stdout)
        self.assertIn("replay", self.shell("usr/bin/panelscope", "view", "any.vcd", status=2).stderr)


class Companions(Case):
    def test_completion(self):
        for words, expected in (("rep", "replay"), ("replay x --gue", "--guess-pins"),
                                ("view x --module lm3", "lm3097"), ("explain never", "never-selected")):
            script = (f'. "$0"; COMP_WORDS=("$1" {words}); COMP_CWORD={len(words.split())}; '
                      '_panelscope "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
            done = self.shell("bash", "-c", script, ROOT / "frontend/packaging/completion.bash", BUILD / "panelscope")
            self.assertEqual(done.stdout.strip(), expected)

    def test_the_man_page_has_every_option(self):
        done = self.shell("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", ROOT / "docs" / "panelscope.1")
        self.assertEqual(done.stderr, "")
        for command in ("replay", "view", "decode", "info"):
            options = re.findall(r"^  (--\S+)", self.panelscope(command, "--help").stdout, re.M)
            self.assertTrue(options, command)
            for option in options:
                self.assertIn(option, done.stdout)

    def test_the_troubleshooting_page_has_every_finding(self):
        page = (ROOT / "docs" / "troubleshooting.md").read_text()
        lines = self.panelscope("explain").stdout.splitlines()
        self.assertGreater(len(lines), 40)
        for line in lines:
            self.assertTrue(f"`{line.split()[0]}`" in page, line)

    def test_the_sample_traces_are_what_their_generator_writes(self):
        def members(path):
            with zipfile.ZipFile(path) as archive:
                return {name: archive.read(name) for name in archive.namelist()}

        (self.scratch / "faulty").mkdir()
        self.shell(BUILD / "make-traces", self.scratch)
        self.assertTrue(any(TRACES.rglob("*.sr")))
        for trace in TRACES.rglob("*.sr"):
            self.assertTrue(members(trace) == members(self.scratch / trace.relative_to(TRACES)), trace)
