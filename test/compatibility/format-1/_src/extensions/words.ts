export default function (site) {
  site.helpers({ t: (key) => site.load('words.yml')[key], image: (name) => `/${name}.png` })
}
