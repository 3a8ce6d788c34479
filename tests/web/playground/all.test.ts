// One process, so that the tests share a browser.
import "./typing";
import "./stepping";
import "./limits";
import "./views";
import "./links";
