"""Prints a 100 mm square from a real GTK dialog, under Xvfb, to a virtual laser: print_dialog.py BIN"""
import os
import subprocess
import sys

from workshop import Workshop, eventually, screenshot_path


def application():
    import gi
    gi.require_version("Gtk", "3.0")
    from gi.repository import Gdk, GLib, Gtk

    def draw(operation, context, page):
        cr = context.get_cairo_context()
        cr.set_source_rgb(1, 0, 0)
        cr.set_line_width(0.05)
        cr.rectangle(20, 30, 100, 100)
        cr.stroke()

    def within(widget):
        yield widget
        children = []
        if isinstance(widget, Gtk.Container):
            widget.forall(children.append)
        for child in children:
            yield from within(child)

    def choose(dialog, label, choice):
        name = next(w for w in within(dialog) if isinstance(w, Gtk.Label) and w.get_text() == label + ":")
        box = next(w for w in within(name.get_mnemonic_widget()) if isinstance(w, Gtk.ComboBox))
        box.set_active(next(i for i, row in enumerate(box.get_model()) if row[0].startswith(choice)))

    def person():
        while not (dialogs := [w for w in Gtk.Window.list_toplevels() if w.get_title() == "Print"]):
            yield
        dialog = dialogs[0]
        while not any(isinstance(w, Gtk.Label) and w.get_text() == "Material:" for w in within(dialog)):
            yield
        choose(dialog, "Material", "birch")
        choose(dialog, "Red pulses per inch", "300")
        tabs = next(w for w in within(dialog) if isinstance(w, Gtk.Notebook))
        for number, tab in enumerate(tabs.get_children()):
            if tab.get_visible() and (path := screenshot_path(f"dialog-{number}")):
                tabs.set_current_page(number)
                yield
                window = dialog.get_window()
                picture = Gdk.pixbuf_get_from_window(window, 0, 0, window.get_width(), window.get_height())
                picture.savev(path, "png", [], [])
        dialog.response(Gtk.ResponseType.OK)

    steps = person()
    GLib.timeout_add(500, lambda: next(steps, False) is None)
    operation = Gtk.PrintOperation(n_pages=1, unit=Gtk.Unit.MM, use_full_page=True, embed_page_setup=True)
    operation.connect("draw-page", draw)
    assert operation.run(Gtk.PrintOperationAction.PRINT_DIALOG, None) == Gtk.PrintOperationResult.APPLY


def main():
    with Workshop(sys.argv[1]) as shop:
        shop.burin("material", "add", "birch", "-m", "uls", "-o", "RedPower=70", "-o", "RedSpeed=3")
        shop.burin("queue", "add", "laser", "-m", "uls-x660", "--device", shop.machine("uls-x660"))
        shop.run("lpadmin", "-d", "laser")
        screen = shop.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24",
                            stdout=subprocess.PIPE, text=True)
        shop.environment.update(DISPLAY=":" + screen.stdout.readline().strip(), NO_AT_BRIDGE="1")
        program = shop.start(sys.executable, "-B", os.path.abspath(__file__), "--application")
        eventually(lambda: program.poll() is not None, "the dialog")
        assert program.returncode == 0
        figures, data = shop.received()
        box = figures["files"][0]["bounds_mm"]
        assert all(abs(found - wanted) < 0.03 for found, wanted in zip(box, (20, 30, 120, 130))), box
        assert abs(figures["cut_mm"] - 400) < 0.1, figures
        # The material's power and speed beat the defaults that the dialog echoes, and the chosen PPI stands.
        beam = b"\x1bs\x1e\x1bv" + (3 * 648).to_bytes(2, "big") + b"\x1bp" + (70 * 320).to_bytes(2, "big")
        assert beam in data, data


if __name__ == "__main__":
    application() if sys.argv[1] == "--application" else main()
