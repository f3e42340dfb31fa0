#include "frontend/export/html_parts.h"

void put_style(FILE *file) {
    static const char *const rules[] = {
        ":root{color-scheme:light dark;--bg:#f6f7f9;--card:#fff;--ink:#1a1f27;--dim:#626b78;--line:#dde1e7}",
        ":root{--good:#15803d;--doubt:#b45309;--bad:#d32626;--wave:#2457c5}",
        "@media(prefers-color-scheme:dark){",
        ":root{--bg:#0e1116;--card:#171b22;--ink:#e4e8ee;--dim:#8f99a8;--line:#2a303a}",
        ":root{--good:#4ade80;--doubt:#fbbf24;--bad:#f87171;--wave:#7cb0ff}}",
        "*{box-sizing:border-box}",
        "body{margin:0 auto;max-width:1120px;padding:28px 20px;background:var(--bg);color:var(--ink)}",
        "body{font:15px/1.5 system-ui,sans-serif}",
        "h1{font-size:26px;margin:0}h2{font-size:18px;margin:32px 0 10px}h3{font-size:15px;margin:0}",
        "p{margin:6px 0}pre{margin:0}code{display:block}small{display:block;color:var(--dim)}svg{display:block}",
        ".dim,dt,th,figcaption{color:var(--dim)}.name,dd{overflow-wrap:anywhere}",
        ".card{background:var(--card);border:1px solid var(--line);border-radius:10px;padding:14px 18px}",
        ".card{margin:10px 0;overflow-x:auto}",
        ".cause{border-left:5px solid currentColor}.cause>*{color:var(--ink)}.cause>.dim{color:var(--dim)}",
        ".lead{font-size:18px}summary{cursor:pointer;color:var(--dim)}details p{margin-left:16px}",
        ".top{display:flex;flex-wrap:wrap;gap:10px 28px;align-items:center}.top img{max-width:100%;border-radius:6px}",
        "dl{flex:1 1 300px;display:grid;grid-template-columns:auto 1fr;gap:6px 16px;margin:0}dd{margin:0}",
        ".pass{color:var(--good);fill:var(--good)}.fail,.error{color:var(--bad);fill:var(--bad)}",
        ".warn,.cannot,.warning,.inconclusive{color:var(--doubt);fill:var(--doubt)}",
        ".note,.unchecked,.waived,.info{color:var(--dim)}",
        "table{border-collapse:collapse;width:100%;font-size:14px;font-variant-numeric:tabular-nums}",
        "th,td{padding:4px 8px;text-align:right;white-space:nowrap}th{font-weight:500}",
        "td{border-top:1px solid var(--line)}tr>:nth-child(-n+2),td[colspan]{text-align:left}",
        "td small,td[colspan]{white-space:normal}",
        ".axis{stroke:var(--dim);fill:none}",
        ".diagram{width:100%;min-width:640px;margin-top:10px;font:13px ui-monospace,monospace;fill:var(--ink)}",
        ".wave{stroke:var(--wave);stroke-width:1.8;fill:none;stroke-linecap:square}",
        ".value{fill:var(--wave);fill-opacity:.1;stroke-width:1.2}",
        ".floating,.threshold{stroke:var(--dim);stroke-dasharray:2 5}.band{fill:var(--bad);opacity:.13}",
        ".measured{fill:var(--bad)}.measured path{fill:none;stroke-width:2;stroke:var(--bad)}",
        ".required{fill:var(--good)}.required path{fill:none;stroke-width:2;stroke:var(--good)}",
        ".screens,.beside{display:grid;grid-template-columns:repeat(auto-fill,minmax(230px,1fr));gap:14px}",
        ".beside{grid-template-columns:repeat(auto-fit,minmax(230px,320px))}",
        "figure{margin:0}figure img{width:100%;border-radius:4px;display:block}figcaption{font-size:13px}",
        ".volts{font-size:11px;fill:var(--dim)}.dots{image-rendering:pixelated}",
    };
    fputs("<style>\n", file);
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        fprintf(file, "%s\n", rules[i]);
    }
    fputs("</style>", file);
}

void put_between(FILE *file, const char *before, const char *text, const char *after) {
    fputs(before, file);
    output_markup(file, text);
    fputs(after, file);
}

static void put_base64(FILE *file, const char *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        const size_t left = size - at;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (i < left ? (uint8_t)bytes[at + i] : 0);
        }
        for (size_t i = 0; i < 4; i++) {
            putc_unlocked(i <= left ? digits[group >> (18 - 6 * i) & 63] : '=', file);
        }
    }
}

void put_picture(FILE *file, const Image *image, const char *kind, const char *description) {
    char *png = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&png, &size);
    const bool encoded = memory && png_encode(memory, image);
    fprintf(file, "<img class=\"%s\" alt=\"%s\" src=\"data:image/png;base64,", kind, description);
    if (memory && fclose(memory) == 0 && encoded) {
        put_base64(file, png, size);
    }
    fputs("\">", file);
    free(png);
}
