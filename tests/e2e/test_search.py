"""The command line with the module, the bus or the pins left out."""
import json

from support import BUILD, ONE_BYTE_DOTS, TRACES, Case, Ks0108Capture, finding_codes, lit_dots


class NoOptions(Case):
    def report(self, *arguments, **options):
        return json.loads(self.panelscope(*arguments, "--json", "-", **options).stdout)

    def test_every_sample_is_identified(self):
        samples = sorted(TRACES.glob("*.sr"))
        self.assertGreater(len(samples), 10)
        for sample in samples:
            with self.subTest(sample.name):
                self.assertEqual(self.report(sample)["module"], sample.stem)

    def test_a_faulty_sample_fails_as_it_does_with_its_module(self):
        report = self.report(TRACES / "faulty" / "lg12864b-short-strobe.sr", status=1)
        self.assertEqual((report["module"], report["cause"]), ("lg12864b", "tWH"))

    def test_a_cause_says_when_it_rests_on_a_guess(self):
        # Without its 8Dh this start-up suits an SH1106 too, and without CS2 the picture suits a wider glass.
        for sample in ("ssd1306-128x64-no-charge-pump.sr", "lg12864b-dead-select.sr"):
            report = self.report(TRACES / "faulty" / sample)
            self.assertIn(f"only if {report['module']} on {report['bus']} is the right guess", report["explanation"])
        self.assertNotIn("guess", self.report(TRACES / "faulty" / "lg12864b-short-strobe.sr", status=1)["explanation"])

    def test_the_summary_says_what_was_chosen(self):
        summary = self.panelscope(TRACES / "ssd1306-128x64.sr").stdout
        self.assertIn("--module ssd1306-128x64 --bus i2c", summary)

    def test_a_pipe_is_searched_and_then_replayed(self):
        done = self.shell("sh", "-c", 'cat "$1" | "$0" - --json -', BUILD / "panelscope", TRACES / "lm12896dfw.sr")
        self.assertEqual(json.loads(done.stdout)["module"], "lm12896dfw")

    def test_decode_works_the_module_out_too(self):
        self.assertIn("Set Page (X address)", self.panelscope("decode", TRACES / "lg12864b.sr").stdout)

    def test_a_start_up_capture_names_the_chip_for_a_late_one(self):
        late = Ks0108Capture()
        late.draw(70, 3, 0xFF)
        start_up = Ks0108Capture().start_up()
        start_up.write(3, False, 0xC0)
        self.panelscope(late.save(self.scratch / "late.vcd"), "--init", start_up.save(self.scratch / "init.vcd"),
                        "--dots", "dots.png")
        self.assertEqual(lit_dots(self.scratch / "dots.png"), ONE_BYTE_DOTS)

    def test_a_saved_wiring_makes_the_search_needless(self):
        capture = Ks0108Capture(names=("a", "b", "c", "d", "bus")).start_up()
        capture.write(3, False, 0xC0)
        capture.draw(0, 0, 0x01)
        capture.draw(70, 3, 0xFF)
        path = capture.save(self.scratch / "numbered.vcd")
        self.panelscope(path, "--save-wiring", "wiring.json")
        saved = json.loads((self.scratch / "wiring.json").read_text())
        self.assertEqual((saved["module"], saved["pins"]["RS"], saved["pins"]["E"]), ("lg12864b", "a", "b"))
        self.assertNotIn("unsure-module", finding_codes(self.report(path, "--wiring", "wiring.json")))

    def test_a_capture_of_something_else_is_refused(self):
        blink = "".join(f"#{1000 * step}\n{step % 2}a\n" for step in range(200))
        path = self.scratch / "blink.vcd"
        path.write_text(f"$timescale 1 us $end\n$var wire 1 a led $end\n$enddefinitions $end\n{blink}")
        self.assertIn("found no display bus", self.refusal(path))

    def test_a_missing_file_is_not_taken_for_a_command(self):
        self.assertIn("absent.sal", self.refusal("absent.sal"))
        self.assertIn("did you mean", self.refusal("repaly"))
