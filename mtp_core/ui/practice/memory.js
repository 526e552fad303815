// Keeps a student's answers in their own browser. Python asks for them once, and from then on sends each change.

export default function mount({ parentElement, data, setTriggerValue }) {
  const message = JSON.stringify(data);
  if (parentElement.handled === message) return;
  parentElement.handled = message;
  let kept = "";
  try {
    if (data.text === null) kept = localStorage.getItem(data.key) ?? "";
    else localStorage.setItem(data.key, data.text);
  } catch {
    parentElement.querySelector("p").hidden = false;
  }
  if (data.text === null) setTriggerValue("recalled", { kept });
}
