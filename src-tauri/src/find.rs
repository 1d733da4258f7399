//! The bar that finds text in a window. It lies outside the page, so it searches open dialogs too.

use gtk::prelude::{
    BoxExt, ButtonExt, Cast, ContainerExt, EntryExt, LabelExt, SearchBarExt, SearchEntryExt,
    WidgetExt,
};
use gtk::{Button, IconSize, Label, Orientation, SearchBar, SearchEntry};
use webkit2gtk::{FindControllerExt, FindOptions, WebView, WebViewExt};

const MAX_LENGTH: i32 = 200;
const MAX_MATCHES: u32 = 1000;

type Step = fn(&SearchEntry);

/// Opens the view's bar, and makes it if this is the first time.
pub fn show(view: &WebView) -> Option<()> {
    let column = view.parent()?.downcast::<gtk::Box>().ok()?;
    let mut children = column.children().into_iter();
    let made = children.find_map(|it| it.downcast::<SearchBar>().ok());
    let bar = made.or_else(|| make(view, &column))?;
    bar.set_search_mode(true);
    let entry = entry_in(bar.upcast_ref())?;
    // Otherwise the keys that are typed while the bar slides in would be lost.
    entry.realize();
    entry.grab_focus();
    Some(())
}

fn entry_in(container: &gtk::Container) -> Option<SearchEntry> {
    container.children().into_iter().find_map(|child| {
        let entry = child.downcast_ref::<SearchEntry>().cloned();
        entry.or_else(|| entry_in(child.downcast_ref()?))
    })
}

fn make(view: &WebView, column: &gtk::Box) -> Option<SearchBar> {
    let finder = view.find_controller()?;
    let entry = SearchEntry::builder().placeholder_text("Find in this page");
    let entry = entry.width_chars(32).max_length(MAX_LENGTH).build();
    let row = gtk::Box::new(Orientation::Horizontal, 6);
    row.add(&entry);
    let steps: [(&str, &str, Step); 2] = [
        ("go-up-symbolic", "Previous", |it| it.emit_previous_match()),
        ("go-down-symbolic", "Next", |it| it.emit_next_match()),
    ];
    for (icon, name, step) in steps {
        let (button, entry) = (
            Button::from_icon_name(Some(icon), IconSize::Button),
            entry.clone(),
        );
        button.set_tooltip_text(Some(name));
        button.connect_clicked(move |_| step(&entry));
        row.add(&button);
    }
    let outcome = Label::builder().width_chars(12).xalign(0.0).build();
    row.add(&outcome);

    let (found, typed) = (outcome.clone(), outcome.clone());
    finder.connect_found_text(move |_, _| found.set_text(""));
    finder.connect_failed_to_find_text(move |_| outcome.set_text("Not found"));
    let (next, previous) = (finder.clone(), finder.clone());
    entry.connect_next_match(move |_| next.search_next());
    entry.connect_previous_match(move |_| previous.search_previous());
    entry.connect_activate(|it| it.emit_next_match());
    entry.connect_search_changed(move |entry| {
        let options = FindOptions::CASE_INSENSITIVE | FindOptions::WRAP_AROUND;
        typed.set_text("");
        match entry.text().as_str() {
            "" => finder.search_finish(),
            text => finder.search(text, options.bits(), MAX_MATCHES),
        }
    });

    let bar = SearchBar::builder().show_close_button(true).build();
    bar.add(&row);
    bar.connect_entry(&entry);
    let view = view.clone();
    bar.connect_search_mode_enabled_notify(move |bar| {
        if !bar.is_search_mode() {
            view.grab_focus();
        }
    });
    column.pack_end(&bar, false, false, 0);
    bar.show_all();
    Some(bar)
}
