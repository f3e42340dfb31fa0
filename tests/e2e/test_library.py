"""The libraries' shape, and the examples in the manual."""
import json

from support import BUILD, EXAMPLES, ROOT, Case, failed_limits, load_picture

STRICT = ("-std=c11", "-Wall", "-Wextra", "-Werror")
LINKING = (f"-I{ROOT}/emu", f"-I{ROOT}/frontend/preview", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}")
PREVIEW = ("cc", *STRICT, EXAMPLES / "preview" / "desktop.c", EXAMPLES / "preview" / "glcd.c", *LINKING,
           "-lpanelscope-preview", "-lpanelscope", "-o", "ball")
MENU = ("cc", *STRICT, EXAMPLES / "menu" / "desktop.c", EXAMPLES / "menu" / "firmware.c", *LINKING,
        "-lpanelscope-preview", "-lpanelscope", "-o", "menu")
LIGHT_ON = [">Light        on", " Alarm       off"]  # after Down, Down and Enter


def exported_prefixes(case, library):
    listing = case.shell("nm", "--defined-only", "-D" if str(library).endswith("so") else "-g", library).stdout
    return {line.split()[2][:3] for line in listing.splitlines() if len(line.split()) == 3}


class Library(Case):
    def test_only_ps_symbols_are_exported(self):
        for name in ("libpanelscope.so", "libpanelscope.a", "libpanelscope-preview.so", "libpanelscope-preview.a"):
            self.assertEqual(exported_prefixes(self, BUILD / name), {"ps_"}, name)

    def test_the_archive_saves_pictures_when_libpng_is_linked(self):
        (self.scratch / "main.c").write_text("""#include <panelscope.h>
            int main(void) {
                ps_panel *panel;
                ps_picture dots;
                return ps_open("lm3097", "spi4", &panel) || ps_dots(panel, &dots) || ps_save_png(panel, &dots, "d.png");
            }""")
        self.shell("cc", *STRICT, "main.c", *LINKING, BUILD / "libpanelscope.a", "-lpng", "-lcjson", "-lm")
        self.shell("./a.out")
        self.assertEqual(load_picture(self.scratch / "d.png").size, (96, 16))

    def test_the_soname_has_a_version_and_sdl_is_not_needed(self):
        dynamic = self.shell("readelf", "-d", BUILD / "libpanelscope.so").stdout
        self.assertIn("[libpanelscope.so.1]", dynamic)
        self.assertNotIn("SDL", dynamic)

    def test_cxx_links_statically(self):
        (self.scratch / "main.cpp").write_text("""#include <panelscope.h>
            int main() {
                ps_panel *panel = nullptr;
                ps_picture dots{};
                const bool fine = ps_open("lm3097", "spi4", &panel) == PS_OK && ps_dots(panel, &dots) == PS_OK;
                ps_close(panel);
                return !(fine && dots.width == 96 && dots.height == 16);
            }""")
        self.shell("c++", "-Wall", "-Wpedantic", "-Werror", "main.cpp", *LINKING, BUILD / "libpanelscope.a", "-lcjson")
        self.shell("./a.out")


class Examples(Case):
    def test_the_firmware_unit_test(self):
        self.shell("cc", *STRICT, EXAMPLES / "unit-test" / "oled_test.c", *LINKING, "-lpanelscope")
        self.assertIn("the picture is right", self.shell("./a.out").stdout)

    def test_the_preview_runs_headless(self):
        self.shell(*PREVIEW)
        self.shell("./ball")

    def test_the_menu_is_driven_by_a_script(self):
        self.shell(*MENU)
        self.assertEqual(self.shell("./menu", "Down", "Down", "Enter").stdout.splitlines()[:2], LIGHT_ON)

    def test_the_manuals_program_runs(self):
        (self.scratch / "test.c").write_text((ROOT / "docs/library.md").read_text().split("```")[1].removeprefix("c"))
        self.shell("cc", *STRICT, "test.c", *LINKING, "-lpanelscope")
        self.assertTrue(self.shell("./a.out").stdout.startswith("PASS"))

    def test_the_verilog_bench(self):
        for clocks, broken in ((5, {}), (2, {"PWEH": 200})):
            self.shell("iverilog", f"-Plcd_tb.E_CLOCKS={clocks}", "-o", "bench", EXAMPLES / "verilog" / "lcd_tb.v")
            self.shell("vvp", "bench")
            report = self.replay("lcd.vcd", module="hd44780-16x2", status=len(broken))
            self.assertEqual(failed_limits(report), broken)
            self.assertEqual(report["text"], ["Hello, FPGA!    ", " " * 16], json.dumps(report["findings"]))
