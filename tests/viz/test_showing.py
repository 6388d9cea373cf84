"""Each way to ask for a picture shows it once."""

import subprocess
import sys

import pytest

PICTURES = {
    "import arrangement as ar, viz; d = ar.decompose([[1, 1, 2], [5, 5, 1]])": "",
    "viz.colormap(d)": "P",
    "import matplotlib.pyplot as plt; viz.colormap(d); plt.show()": "P",
    "for k in 1, 2: viz.bar_chart(d, count=k)": "PP",
    "for k in 1, 2: viz.bar_chart(d); plt.show(); print(k, flush=True)": "PtPt",
    "drawing = viz.colormap(d, width=3.5); drawing.show(); print(1)": "Pt",
    "drawing.show()": "P",
    "viz.colormap(d, ax=plt.subplots()[1])": "P",
    "pass": "",
}


@pytest.mark.slow
def test_a_real_kernel_shows_each_picture_once(monkeypatch):
    pytest.importorskip("ipykernel")
    from jupyter_client.manager import start_new_kernel

    monkeypatch.delenv("MPLBACKEND", raising=False)
    kernel, client = start_new_kernel()
    try:
        for cell, expected in PICTURES.items():
            messages = []
            reply = client.execute_interactive(cell, output_hook=messages.append, timeout=120)
            assert reply["content"]["status"] == "ok", reply["content"]
            shown = ""
            for content in (message["content"] for message in messages):
                if "image/png" in content.get("data", ()):
                    shown += "P"
                elif content.get("name") == "stdout":
                    shown += "t"
            assert shown == expected, cell
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


@pytest.mark.slow
def test_a_script_hands_pyplot_only_what_it_shows():
    script = (
        "import matplotlib.pyplot as plt, viz\n"
        "plt.switch_backend('agg')\n"
        "drawing = viz.triangle([[1, 1, 2], [5, 5, 1]])\n"
        "print(len(plt.get_fignums()))\n"
        "drawing.show(); drawing.show()\n"
        "print(len(plt.get_fignums()), plt.gcf() is drawing.figure)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["0", "1", "True"], done.stderr
