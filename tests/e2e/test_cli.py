"""Commands, options, exit statuses and messages."""
import gzip
import json
import os
import pty
import re
import shlex
import subprocess

from support import (BUILD, HEADLESS, ONE_BYTE_DOTS, ROOT, TRACES, Case, Ks0108Capture, failed_limits,
                     finding_codes, lit_dots)


class Verdicts(Case):
    def test_a_good_capture_passes_with_its_picture(self):
        report = self.replay(self.one_byte_capture(), "--dots", "dots.png")
        self.assertEqual((report["schema"], report["bus"], report["verdict"]), (1, "6800", "pass"))
        self.assertEqual(finding_codes(report), ["assumed-state"], "the capture has no reset and no start line")
        self.assertEqual(lit_dots(self.scratch / "dots.png"), ONE_BYTE_DOTS)

    def test_a_short_strobe_fails_and_is_still_latched(self):
        report = self.replay(self.one_byte_capture(strobe=300), "--dots", "dots.png", status=1)
        self.assertEqual(failed_limits(report), {"tWH": 300})
        self.assertEqual(lit_dots(self.scratch / "dots.png"), ONE_BYTE_DOTS)

    def test_coarse_sampling_cannot_tell_and_strict_fails_it(self):
        arguments = ("replay", self.one_byte_capture(strobe=440), "--module", "lg12864b", "--sample-rate", "20MHz")
        summary = self.panelscope(*arguments).stdout
        self.assertTrue(summary.startswith("CANNOT TELL"), summary)
        self.assertIn("200 MHz", summary)
        self.panelscope(*arguments, "--strict", status=1)

    def test_a_limit_can_be_overridden_waived_or_left_out_of_the_span(self):
        trace = self.one_byte_capture(strobe=300)
        self.assertEqual(failed_limits(self.replay(trace, "--limit", "tWH=300ns")), {})
        self.assertEqual(failed_limits(self.replay(trace, "--at", f"{self.written_at - 5000}ns")), {})
        self.assertEqual(failed_limits(self.replay(trace, "--check-from", f"{self.written_at + 1}ns")), {})
        waived = self.panelscope("replay", trace, "--module", "lg12864b", "--ignore", "tWH").stdout
        self.assertRegex(waived, r"waived +tWH")

    def test_every_sample_passes_quietly(self):
        self.assertTrue(any(TRACES.glob("*.sr")))
        for trace in sorted(TRACES.glob("*.sr")):
            with self.subTest(trace.name):
                self.assertEqual(self.replay(trace, "--strict", module=trace.stem)["findings"], [])

    def test_every_faulty_sample_names_its_fault(self):
        for module, fault, sign in (("lg12864b", "short-strobe", "tWH"), ("lg12864b", "dead-select", "never-selected"),
                                    ("ssd1306-128x64", "no-charge-pump", "no-drive-voltage"),
                                    ("ssd1351-128x128", "parameters-as-commands", "missing-parameter")):
            with self.subTest(fault):
                report = self.replay(TRACES / "faulty" / f"{module}-{fault}.sr", module=module, status=1)
                self.assertIn(sign, [*failed_limits(report), *finding_codes(report)])

    def test_parameters_sent_as_commands_are_named_in_the_cause(self):
        report = self.replay(TRACES / "faulty" / "ssd1351-128x128-parameters-as-commands.sr", module="ssd1351-128x128",
                             status=1)
        self.assertRegex(report["explanation"], "DC stays low .* parameters .* arrive as commands")

    def test_a_blank_screen_is_explained_in_the_second_line(self):
        summary = self.panelscope("replay", TRACES / "faulty" / "ssd1306-128x64-no-charge-pump.sr",
                                  "--module", "ssd1306-128x64", status=1).stdout
        self.assertRegex(summary.splitlines()[1], "^Cause +The screen is blank: .*supply")

    def test_colour_is_for_terminals_only(self):
        command = [BUILD / "panelscope", "replay", self.one_byte_capture(), "--module", "lg12864b", "--quiet"]
        self.assertNotIn("\033", self.shell(*command).stdout)
        reader, writer = pty.openpty()
        subprocess.run(command, stdout=writer, env={**HEADLESS, "NO_COLOR": ""}, check=True)
        self.assertIn(b"\033[", os.read(reader, 4096))
        os.close(reader)
        os.close(writer)

    def test_portable_and_vector_code_agree(self):
        self.assertTrue(any(TRACES.glob("*.sr")))
        for trace in sorted(TRACES.glob("*.sr")):
            with self.subTest(trace.name):
                self.assertEqual(self.replay(trace, module=trace.stem),
                                 self.replay(trace, "--portable", module=trace.stem))


class Input(Case):
    def test_standard_input_and_gzip(self):
        trace = self.one_byte_capture()
        (self.scratch / "no-extension").write_bytes(gzip.compress(trace.read_bytes()))
        self.replay("-", "--dots", "piped.png", input=trace.read_text())
        self.replay("no-extension", "--dots", "packed.png")
        self.assertEqual(lit_dots(self.scratch / "piped.png"), ONE_BYTE_DOTS)
        self.assertEqual(lit_dots(self.scratch / "packed.png"), ONE_BYTE_DOTS)

    def test_info_counts_edges(self):
        info = json.loads(self.panelscope("info", self.one_byte_capture(), "--json", "-").stdout)
        edges = {channel["name"]: channel["edges"] for channel in info["channels"]}
        self.assertEqual(edges["E"], 2 * (8 * 66 + 1 + 3))
        self.assertEqual(info["sample_period_ns"], 0)

    def test_the_wiring_offered_for_unnamed_channels_works_and_can_be_saved(self):
        module = "ssd1306-128x32"
        named = self.replay(TRACES / f"{module}.sr", "--export-vcd", "named.vcd", "--dots", "named.png", module=module)
        text = (self.scratch / "named.vcd").read_text()
        for number, pin in enumerate(("DC", "SDIN", "RES", "CS", "SCLK")):
            text = text.replace(f" {pin} $end", f" ch{number} $end")
        (self.scratch / "unnamed.vcd").write_text(text)
        offer = re.search(r"--bus .*--pin \S+", self.refusal("replay", "unnamed.vcd", "--module", module))
        self.replay("unnamed.vcd", *shlex.split(offer[0]), "--save-wiring", "bench.json", module=module)
        again = self.panelscope("replay", "unnamed.vcd", "--wiring", "bench.json", "--json", "-", "--expect",
                                "named.png")
        self.assertEqual(json.loads(again.stdout)["accesses"], named["accesses"])

    def test_channels_that_share_a_name_are_wired_by_place(self):
        capture = Ks0108Capture(("probe", "probe", "probe", "probe", "DB")).start_up()
        capture.draw(70, 3, 0xFF)
        places = [f"--pin={pin}=ch#{place}" for place, pin in enumerate(("RS", "E", "CS1", "CS2"))]
        self.replay(capture.save(self.scratch / "c.vcd"), *places, "--save-wiring", "bench.json")
        self.panelscope("replay", "c.vcd", "--wiring", "bench.json", "--dots", "d.png")
        self.assertEqual(lit_dots(self.scratch / "d.png"), ONE_BYTE_DOTS)

    def test_a_version_1_wiring_file_opens(self):
        capture = Ks0108Capture(("p", "q", "s", "t", "port")).start_up()
        capture.draw(70, 3, 0xFF)
        pins = {"RS": "p", "E": "q", "CS1": "s", "CS2": "t", "DB0-7": "port", "RW": "0"}
        (self.scratch / "bench.json").write_text(json.dumps(
            {"format": 1, "module": "lg12864b", "bus": "6800", "pins": pins}))
        self.panelscope("replay", capture.save(self.scratch / "c.vcd"), "--wiring", "bench.json", "--dots", "d.png")
        self.assertEqual(lit_dots(self.scratch / "d.png"), ONE_BYTE_DOTS)

    def test_a_module_file_extends_a_built_in_one(self):
        (self.scratch / "mine.json").write_text(json.dumps(
            {"format": 1, "extends": "lg12864b", "buses": {"6800": {"timing": {"tWH": {"min_ns": 1001}}}}}))
        report = self.replay(self.one_byte_capture(), module="mine.json", status=1)
        self.assertEqual(failed_limits(report), {"tWH": 1000})


class Mistakes(Case):
    def test_a_mistyped_word_suggests_the_nearest(self):
        trace = self.one_byte_capture()
        for arguments, meant in ((("reply", trace), "replay"),
                                 (("replay", trace, "--module", "lg1286b"), "lg12864b"),
                                 (("replay", trace, "--modul", "lg12864b"), "--module"),
                                 (("replay", trace, "--module", "lg12864b", "--pin", "RSTT=1"), "RST"),
                                 (("explain", "display-of"), "display-off")):
            with self.subTest(meant):
                self.assertRegex(self.refusal(*arguments), f"did you mean '?{meant}")

    def test_bad_input_is_named_with_its_place(self):
        lines = self.one_byte_capture().read_text().splitlines()
        lines[40] = "#banana"
        (self.scratch / "bad.vcd").write_text("\n".join(lines))
        (self.scratch / "bad.json").write_text('{"format": 1, "extends": "lg12864b", "glass": {"width": -3}}')
        (self.scratch / "new.json").write_text('{"format": 2, "extends": "lg12864b"}')
        for trace, module, place in (("bad.vcd", "lg12864b", "bad.vcd: line 41"), ("gone.sr", "lg12864b", "gone.sr"),
                                     ("one.vcd", "bad.json", "bad.json: glass.width"),
                                     ("one.vcd", "new.json", "new.json: format")):
            with self.subTest(place):
                self.assertIn(place, self.refusal("replay", trace, "--module", module, "--json", "out.json"))
                self.assertFalse((self.scratch / "out.json").exists())

    def test_a_mistake_in_a_wiring_file_is_blamed_on_the_file_and_one_beside_it_is_not(self):
        trace = self.one_byte_capture()
        for fields, arguments, place in (({"module": "nope"}, (), "bench.json: module: no built-in"),
                                         ({"module": "lg12864b", "bus": "i2c"}, (), "bench.json: bus: lg12864b has no"),
                                         ({"module": "lg12864b", "pins": {"E": "gone"}}, (), "bench.json: pin E=gone"),
                                         ({"pins": {"E": "gone"}}, (), "bench.json: pin E=gone"),
                                         ({"pins": {"E": "E"}}, ("--pin", "RS=gone"), "panelscope: --pin RS=gone"),
                                         ({"bus": "6800"}, ("--module", "nope"), "panelscope: no built-in")):
            with self.subTest(fields):
                (self.scratch / "bench.json").write_text(json.dumps({"format": 1, "pins": {}, **fields}))
                self.assertIn(place, self.refusal("replay", trace, "--wiring", "bench.json", *arguments))

    def test_without_a_display_view_points_to_replay(self):
        self.assertIn("replay", self.refusal("view", self.one_byte_capture(), "--module", "lg12864b"))


class Help(Case):
    def test_each_command_has_help_with_an_example(self):
        for command in ("replay", "view", "decode", "info", "modules", "explain"):
            self.assertIn(f"Example\n  panelscope {command}", self.panelscope(command, "--help").stdout)

    def test_completion_offers_every_bus(self):
        buses = {bus for line in self.panelscope("modules").stdout.splitlines()
                 for bus in re.match(r"\S+ +(\w+(?:, \w+)*)", line)[1].split(", ")}
        script = ('. "$0"; COMP_WORDS=("$1" replay --bus ""); COMP_CWORD=3; '
                  '_panelscope "$1" "" --bus; echo "${COMPREPLY[@]}"')
        done = self.shell("bash", "-c", script, ROOT / "frontend/packaging/completion.bash", BUILD / "panelscope")
        self.assertEqual(set(done.stdout.split()), buses)

    def test_the_manual_names_every_json_field(self):
        def fields(value):
            if isinstance(value, dict):
                return set(value) | fields(list(value.values()))
            return set().union(*map(fields, value)) if isinstance(value, list) else set()

        (self.scratch / "volts.csv").write_text("Time [s],E (V)\n0,0\n1e-6,5\n2e-6,0\n")
        (self.scratch / "doubtful.vcd").write_text("$var wire 1 e E $end\n$enddefinitions $end\n#0\n0e\n#5\n1e\n")
        outputs = [self.panelscope("info", name, "--json", "-").stdout for name in ("volts.csv", "doubtful.vcd")]
        outputs.append(self.panelscope(TRACES / "hd44780-16x2.sr", "--json", "-").stdout)
        outputs += self.panelscope("decode", TRACES / "hd44780-16x2.sr", "--format", "jsonl").stdout.splitlines()
        found = fields([self.replay(self.one_byte_capture()), *map(json.loads, outputs)])
        self.assertLessEqual({"threshold_volts", "doubt", "runners_up", "text", "meaning", "rule"}, found)
        named = re.findall(r"`(\w+)(?:\[\])?`", (ROOT / "docs" / "report.md").read_text())
        self.assertEqual(found - set(named), set())

    def test_every_module_and_code_is_described(self):
        modules = self.panelscope("modules").stdout.splitlines()
        codes = self.panelscope("explain").stdout.splitlines()
        self.assertGreater(len(modules), 20)
        self.assertGreater(len(codes), 40)
        for line in modules:
            self.assertIn("  pins ", self.panelscope("modules", line.split()[0]).stdout)
        for line in codes:
            self.assertIn("Fix:", self.panelscope("explain", line.split()[0]).stdout)
        self.assertRegex(self.panelscope("explain", "tASU").stdout, "lg12864b.*140 ns")
