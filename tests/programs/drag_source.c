/* A small window from which files can be dragged, as from a file manager. Its arguments are URIs. */
#include <gtk/gtk.h>

static void give(GtkWidget *widget, GdkDragContext *drag, GtkSelectionData *data, guint kind,
                 guint time, gpointer uris) {
    gtk_selection_data_set_uris(data, uris);
}

int main(int count, char **arguments) {
    gtk_init(&count, &arguments);
    GtkWidget *window = gtk_window_new(GTK_WINDOW_TOPLEVEL);
    GtkWidget *files = gtk_button_new_with_label("Files");
    gtk_window_set_title(GTK_WINDOW(window), "Dragged files");
    gtk_window_set_keep_above(GTK_WINDOW(window), TRUE);
    gtk_container_add(GTK_CONTAINER(window), files);
    gtk_drag_source_set(files, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
    gtk_drag_source_add_uri_targets(files);
    g_signal_connect(files, "drag-data-get", G_CALLBACK(give), arguments + 1);
    gtk_widget_show_all(window);
    gtk_main();
}
