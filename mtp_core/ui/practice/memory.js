// Keeps a student's answers in their own browser. Python asks for them once, and from then on sends each change.

export default function mount({ parentElement: parent, data, setTriggerValue }) {
  function stored(text) {
    try {
      if (text) localStorage.setItem(data.key, text);
      return localStorage.getItem(data.key) ?? "";
    } catch {
      parent.querySelector("p").hidden = false;
      return "";
    }
  }

  function recall() {
    parent.known = stored();
    setTriggerValue("recalled", { kept: parent.known });
  }

  const message = JSON.stringify(data);
  if (parent.handled !== message) {
    parent.handled = message;
    if (data.text === null) recall();
    else parent.known = stored(data.text);
  }

  // Without this, a tab that was left open would write its old answers over another tab's new ones.
  window.removeEventListener("focus", parent.onReturn);
  parent.onReturn = () => parent.isConnected && stored() !== parent.known && recall();
  window.addEventListener("focus", parent.onReturn);
}
