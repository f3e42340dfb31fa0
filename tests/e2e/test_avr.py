"""panelscope-avr as a program: its examples, its input, its buttons and its output."""
import json
import signal
import subprocess

from avr_support import CYCLE_NS, PROGRAM, STRIPES, AvrCase, needs_simavr
from desktop import PATIENCE_SECONDS, DesktopCase
from support import EXAMPLES, SDL, failed_limits, load_picture

MENU_BUTTONS = ("--button", "up=8", "--button", "down=9", "--button", "enter=10")


@needs_simavr
class Examples(AvrCase):
    def example(self, name, module, megahertz, *arguments, time="400ms", status=0):
        self.compile(EXAMPLES / "avr" / f"{name}.c")
        return self.simulate(*arguments, module=module, freq=f"{megahertz}MHz", time=time, status=status)

    def test_ks0108_reads_back_at_8_mhz_and_breaks_the_strobe_at_20(self):
        report = self.example("ks0108", "lg12864b", 8, "--strict", "--record", "wires.vcd")
        self.assertEqual(report["reads"], {"compared": 256, "mismatched": 0})
        self.assertEqual(self.dots(), {(x, y) for x in range(128) for y in (x // 2, 63 - x // 2)})
        self.assertEqual(self.replay("wires.vcd", "--expect", "dots.png")["reads"], report["reads"])
        self.assertIn("tWH", failed_limits(self.example("ks0108", "lg12864b", 20, "--html", "page.html", status=1)))
        self.assertIn("required 450 ns", (self.scratch / "page.html").read_text())

    def test_t6963c_polls_its_status(self):
        report = self.example("t6963c", "nhd-12864wg", 16, "--strict")
        self.assertEqual(report["text"][:2], ["Status polled,  ", "every time.     "])

    def test_ssd1351_passes_at_4_mhz_and_breaks_the_cycle_at_8(self):
        self.example("ssd1351", "ssd1351-128x128", 8, "--strict")
        dots = load_picture(self.scratch / "dots.png")
        self.assertEqual([dots.getpixel(corner) for corner in ((0, 0), (127, 0), (0, 127))],
                         [(0, 0, 0), (255, 0, 0), (0, 255, 0)])
        self.assertEqual(failed_limits(self.example("ssd1351", "ssd1351-128x128", 16, status=1)), {"tcycle": 125})

    def test_ssd1306_on_twi(self):
        self.example("ssd1306", "ssd1306-128x64", 16, "--strict")
        self.assertEqual(self.dots(), {(x, y) for x in range(128) for y in range(64) if (x // 8 + y // 8) % 2})

    def test_timed_presses_drive_the_menu(self):
        presses = ("--press", "down@200ms,enter@400ms,enter@600ms", "--press", "up@800ms+40ms", "--press", "enter@1s")
        report = self.example("menu", "hd44780-20x4", 16, "--strict", *MENU_BUTTONS, *presses, time=None)
        self.assertEqual(report["text"], ["Settings            ", "> Light           on", "  Volume           2",
                                          "  Units           mm"])
        self.assertEqual((self.scratch / "serial.txt").read_text().splitlines(),
                         ["ready", "Volume: 1", "Volume: 2", "Light: on"])


@needs_simavr
class Window(AvrCase, DesktopCase):
    def open_menu(self):
        if SDL != "1":
            self.skipTest("built without SDL")
        self.compile(EXAMPLES / "avr" / "menu.c")
        self.log = self.scratch / "serial.txt"
        with self.log.open("w") as log:
            self.open_window("firmware.elf", PROGRAM, "firmware.elf", "--freq", "16MHz", "--module", "hd44780-20x4",
                             *self.pins, *MENU_BUTTONS, "--window", "--serial", "-", "--json", "report.json",
                             stdout=log, stderr=subprocess.DEVNULL)
        self.wait_for_line("ready")

    def wait_for_line(self, line):
        self.wait_until(self.log.read_text, lambda text: line in text.splitlines())

    def final_text(self):
        return json.loads((self.scratch / "report.json").read_text())["text"]

    def test_keys_drive_the_menu(self):
        self.open_menu()
        self.xdotool("key", "Down", "Return", "Return", "Down", "Return")
        self.wait_for_line("Units: inch")
        self.quit()
        self.assertEqual(self.final_text()[1:],
                         ["  Light          off", "  Volume           2", "> Units         inch"])

    def test_an_interrupt_still_gives_the_report(self):
        self.open_menu()
        self.program.send_signal(signal.SIGINT)
        self.assertEqual(self.program.wait(PATIENCE_SECONDS), 0)
        self.assertEqual(self.final_text()[1], "> Light          off")


@needs_simavr
class Loading(AvrCase):
    source = "loading"

    def refused(self, *arguments, **options):
        done = self.launch_firmware(*arguments, status=2, **options)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def test_every_segment_is_loaded_and_lock_bits_do_no_harm(self):
        self.build("read_memories", None, "-DWITH_LOCK", "-Wl,--section-start=.far=0x7000")
        self.simulate()
        self.assertEqual(self.said(), [173, 59, 211])
        self.assert_clean_stripes()

    def test_the_ckdiv8_and_wdton_fuses_act(self):
        self.build("time_100_cycles", None, "-DWITH_FUSES=0xD962")
        self.simulate()
        self.assertEqual(self.stopwatch_ns(), 100 * 8 * CYCLE_NS)
        self.build("time_100_cycles", None, "-DWITH_FUSES=0xC9FF")
        self.simulate()
        self.assertEqual(self.stopwatch_ns(), 100 * CYCLE_NS)
        self.assert_finding("mcu-reset", "warning", "watchdog")

    def test_simavrs_tags_give_the_clock_and_a_console(self):
        self.build("time_100_cycles", None, "-DWITH_TAGS", "-Wl,--section-start=.mmcu=0x910000")
        self.simulate(freq=None)
        self.assertEqual(self.stopwatch_ns(), 100 * 125)
        self.assertEqual((self.scratch / "serial.txt").read_text(), "x")

    def test_an_eeprom_write_takes_its_time(self):
        self.run_scenario("write_eeprom")
        self.assertEqual(self.said(), [7])
        self.assertAlmostEqual(self.stopwatch_ns() / 1e6, 3.4, delta=0.01)

    def test_the_mcu_comes_from_the_file(self):
        self.build()
        self.simulate("--mcu", "ATmega328")
        self.assert_clean_stripes()
        self.build(mcu="atmega168")
        self.simulate("--mcu", "atmega328p")
        self.assert_finding("wrong-mcu", "warning", "built for the atmega168")
        self.shell("avr-objcopy", "-R", ".note.gnu.avr.deviceinfo", "firmware.elf")
        self.assertIn("--mcu", self.refused())
        self.assertIn("cannot run the 'z80'", self.refused("--mcu", "z80"))
        self.assertIn("--freq", self.refused("--mcu", "atmega168", freq=None))

    def test_a_program_must_fit(self):
        self.build(None, None, "-Wl,--section-start=.far=0x7000")
        self.assertIn("do not fit the flash of the atmega168", self.refused("--mcu", "atmega168"))

    def test_what_is_no_firmware_is_refused(self):
        self.build()
        path = self.scratch / "firmware.elf"
        whole = path.read_bytes()
        for content, cause in ((b"", "not an AVR ELF"), (b":00000001FF\n", "not the .hex"), (whole[:300], "cut short")):
            path.write_bytes(content)
            self.assertRegex(self.refused(), f"firmware.elf: .*{cause}")
        self.build(None, None, "-c")
        self.assertIn("not an object file", self.refused())

    def test_a_crash_names_its_cause_and_keeps_the_log(self):
        self.build("write_beyond_ram")
        self.assertRegex(self.refused("--serial", "serial.txt"),
                         r"^panelscope: .*crashed .*, in write_beyond_ram: .*beyond the RAM\n$")
        self.assertEqual(self.said(), [1])
        self.build("run_into_data")
        self.assertIn("in run_into_data: 0001h is no instruction", self.refused())

    def test_no_traffic_fails_and_a_short_time_is_hinted_at(self):
        self.run_scenario("never_draw", status=1)
        self.assert_finding("no-traffic", "error")
        self.assertNotIn("still-running", self.codes())
        self.run_scenario("draw_late", time=None, status=1)
        self.assert_finding("still-running", "note", "after 1 s .* in draw_late.*--time")
        self.simulate(time="1.3s")
        self.assert_clean_stripes()
        self.assertNotIn("still-running", self.codes())

    def test_arduino_names_lists_and_runs(self):
        self.build()
        self.pins = ["--pin=SCLK=13", "--pin=SDIN=D11", "--pin=CS=10", "--pin=DC=d9", "--pin=RES=8"]
        self.simulate()
        self.assertEqual(self.dots(), STRIPES)
        for name in ("20", "A6", "PA0", "PB8", "D", "-1", ""):
            self.assertIn(f"'{name}' is not a port pin", self.refused("--pin", f"DC={name}"))
        self.pins = ["--pin=SCL=A9", "--pin=SDA=A4"]  # only the module's last bus has an SCL
        self.assertIn("'A9' is not a port pin", self.refused())
        self.compile(EXAMPLES / "avr" / "ks0108.c")
        self.simulate("--pin", "DB0-7=0-2,PD3,4,D5-7", "--strict", module="lg12864b", freq="8MHz", time="400ms")
        self.assertIn("8 pins cannot take 2", self.refused("--pin", "DB0-7=4,5", module="lg12864b"))


@needs_simavr
class ButtonsAndSerial(AvrCase):
    source = "pins"

    def test_a_press_has_its_length_and_polarity(self):
        self.run_scenario("time_press", "--button", "A=2", "--press", "a@5ms", time=None)
        self.assertEqual(self.said(), [4])
        self.assertAlmostEqual(self.stopwatch_ns(), 100e6, delta=20 * CYCLE_NS)
        self.simulate("--press", "space@1.5s+3ms", "--button", "space=!PD2", time=None)
        self.assertEqual(self.said(), [0])
        self.assertAlmostEqual(self.stopwatch_ns(), 3e6, delta=20 * CYCLE_NS)

    def test_mistakes_are_refused(self):
        self.build()
        mistakes = {"--button up": "KEY=PORT", "--button upp=PD2": "'upp' is not a key", "--button up=PX1": "'PX1'",
                    "--button a=2 --button A=3": "key has a button", "--button a=2 --button b=PD2": "PD2 has a button",
                    "--press up@1s": "'up' is neither", "--press PD2": "KEY@TIME", "--press PD2@soon": "'soon'",
                    "--press PD2@1s+0s": "'0s'", "--press PD2@1s,PD2@1.1s": "run together",
                    "--press PD2@2s --time 1s": "ends before the press at 2 s", "--serial firmware.elf": "an input"}
        for arguments, cause in mistakes.items():
            with self.subTest(arguments):
                self.assertIn(cause, self.launch_firmware(*arguments.split(), status=2).stderr)

    def test_serial_output_is_exact_in_a_file_and_tame_on_standard_error(self):
        self.run_scenario("print_text")
        self.assertEqual((self.scratch / "serial.txt").read_bytes(), "café\r\n\x1b[2J\tend".encode())
        done = self.launch_firmware("--json", "-", "--quiet")
        self.assertEqual(json.loads(done.stdout)["verdict"], "pass")
        self.assertTrue(done.stderr.startswith("café\n\\x1B[2J\tend\nPASS"), done.stderr)
        self.assertEqual(self.launch_firmware("--serial", "-").stdout, "café\n\x1b[2J\tend")

    def test_polling_the_receiver_ends_with_the_time(self):
        self.run_scenario("wait_for_serial_input", "--record", "wires.vcd", time="250ms")
        self.assert_clean_stripes()
        self.assertEqual((self.scratch / "wires.vcd").read_text().split()[-1], f"#{250 * 10 ** 9}")
