// A small HD44780 controller and its test bench. The dump is checked with:
//     iverilog -o lcd_tb lcd_tb.v && vvp lcd_tb && panelscope replay lcd.vcd --module hd44780-16x2
// Adding -Plcd_tb.E_CLOCKS=2 shortens the strobe to 200 ns, which breaks PWEH.
`timescale 1ns / 1ps

module lcd_writer #(parameter E_CLOCKS = 5) (
    input clk,
    output reg lcd_rs = 0,
    output reg lcd_e = 0,
    output reg [7:0] lcd_db = 0,
    output done
);
    localparam COMMANDS = 3, LENGTH = COMMANDS + 12, CLOCKS_A_BYTE = 500;
    localparam [8*LENGTH-1:0] BYTES = {8'h38, 8'h06, 8'h0C, "Hello, FPGA!"};
    reg [8:0] tick = 0;
    reg [4:0] index = 0;

    assign done = index == LENGTH;

    always @(posedge clk) if (!done) begin
        lcd_rs <= index >= COMMANDS;
        lcd_db <= BYTES[8*(LENGTH-1-index) +: 8];
        lcd_e <= tick >= 2 && tick < 2 + E_CLOCKS;
        tick <= tick == CLOCKS_A_BYTE - 1 ? 0 : tick + 1;
        index <= index + (tick == CLOCKS_A_BYTE - 1);
    end
endmodule

module lcd_tb;
    parameter E_CLOCKS = 5;
    reg clk = 0;
    wire lcd_rs, lcd_e, done;
    wire [7:0] lcd_db;

    lcd_writer #(E_CLOCKS) writer(clk, lcd_rs, lcd_e, lcd_db, done);
    always #50 clk = !clk;

    initial begin
        $dumpfile("lcd.vcd");
        $dumpvars;
        @(posedge done) #1000 $finish;
    end
endmodule
